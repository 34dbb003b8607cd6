# From the top of the repository: docker build --file deploy/Dockerfile --tag posetfleet .
FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY pyproject.toml README.md ./
COPY orchestrator orchestrator
COPY plugins plugins
RUN python -m venv /opt/posetfleet && /opt/posetfleet/bin/pip install --no-cache-dir ".[postgres]"

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --user-group --home-dir /var/lib/posetfleet --create-home --shell /usr/sbin/nologin posetfleet
COPY --from=build /opt/posetfleet /opt/posetfleet
# On this address the daemon refuses to start without POSETFLEET_TOKEN.
ENV PATH=/opt/posetfleet/bin:$PATH POSETFLEET_HOST=0.0.0.0 PYTHONUNBUFFERED=1
# A number, so that Kubernetes can tell that it is not root.
USER 10001
# The default SQLite database goes here.
WORKDIR /var/lib/posetfleet
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.getenv('POSETFLEET_PORT', 8000))); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["posetfleet"]
CMD ["serve", "/etc/posetfleet/scenario.yaml"]
