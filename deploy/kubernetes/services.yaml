# The API. Only the leader is ready, so only the leader gets requests.
apiVersion: v1
kind: Service
metadata:
  name: posetfleet
  labels:
    app.kubernetes.io/name: posetfleet
spec:
  selector:
    app.kubernetes.io/name: posetfleet
  ports:
    - {name: http, port: 8000, targetPort: http}
---
# Both daemons, for Prometheus.
apiVersion: v1
kind: Service
metadata:
  name: posetfleet-daemons
  labels:
    app.kubernetes.io/name: posetfleet
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: posetfleet
  ports:
    - {name: http, port: 8000, targetPort: http}
