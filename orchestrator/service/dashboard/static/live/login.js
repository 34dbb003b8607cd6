import { Brand } from "#/app.js";
import { html } from "#/html.js";

export function Login({ refused, onToken }) {
  const submit = (event) => {
    event.preventDefault();
    onToken(event.target.elements.token.value.trim());
  };
  return html`
    <form class="panel door" onSubmit=${submit}>
      <${Brand} />
      <label>Token
        <input name="token" type="password" required pattern="[ -~]+" title="A token is printable ASCII."
          autocomplete="current-password" ref=${(input) => input?.focus()} />
      </label>
      ${refused && html`<p class="mistake" role="alert">The daemon does not know that token.</p>`}
      <p class="aside">The operator's token may give orders. The read-only token may watch.</p>
      <button class="primary">Sign in</button>
    </form>`;
}
