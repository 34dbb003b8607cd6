"""A stand-in for the vendor's robot: `python toy_robot.py PORT REGION`. Every drive takes it two seconds."""

import json
import sys
import time
from http.server import BaseHTTPRequestHandler, HTTPServer


class ToyRobot(HTTPServer):
    def __init__(self, port, at, speed=1.0):
        super().__init__(("127.0.0.1", port), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.at, self.speed, self.finished, self.broken = at, speed, 0, False
        self.loaded = False
        self.job, self.status, self.due = {"id": None}, "done", 0.0

    def put(self, job):
        if self.status == "busy" and time.monotonic() >= self.due:
            self.at, self.status = self.job.get("go", self.at), "done"
            self.finished += "do" in self.job
            if stage := self.job.get("stage"):
                self.loaded = stage == "load"
        if job["id"] != self.job["id"]:
            self.job, self.status = job, "busy" if "go" in job or "do" in job else "done"
            self.due = time.monotonic() + job.get("seconds", 2) / self.speed
        return {"status": self.status, "at": self.at}


class Handler(BaseHTTPRequestHandler):
    def do_PUT(self):
        job = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.broken:
            self.send_error(503)
            return
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(self.server.put(job)).encode())

    def log_message(self, *_):
        """Several polls a second would drown the terminal."""


if __name__ == "__main__":
    ToyRobot(int(sys.argv[1]), sys.argv[2]).serve_forever()
