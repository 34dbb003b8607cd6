// Robot types and behaviours each take their colours in the scenario's order. Red is kept for trouble.
const PALETTE = [
  "#2f6fdd",
  "#12917a",
  "#c97a10",
  "#8557d3",
  "#c9489a",
  "#1b8fb8",
  "#6b8f1c",
  "#96664a",
  "#5560a8",
  "#6b7787",
];

export function colours(names) {
  const known = new Map(names.map((name, index) => [name, PALETTE[index % PALETTE.length]]));
  return (name) => known.get(name) ?? PALETTE.at(-1);
}
