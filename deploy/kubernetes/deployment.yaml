# Two daemons on one PostgreSQL database. The one that holds its lock leads; the other is the standby.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: posetfleet
  labels: &labels
    app.kubernetes.io/name: posetfleet
spec:
  replicas: 2
  # A standby is never ready. A rolling update would wait for it for ever, and the progress deadline would pass.
  strategy: {type: Recreate}
  progressDeadlineSeconds: 2147483647
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      # Otherwise the Service would set POSETFLEET_PORT, to a URL.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile: {type: RuntimeDefault}
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: *labels
      containers:
        - name: posetfleet
          image: posetfleet:0.1.0  # wherever you have pushed it
          args: [serve, /etc/posetfleet/scenario.yaml]
          env:
            # Named one by one, so that no pod starts without the shared database and leads on one of its own.
            - name: POSETFLEET_DB
              valueFrom:
                secretKeyRef: {name: posetfleet, key: POSETFLEET_DB}
            - name: POSETFLEET_TOKEN
              valueFrom:
                secretKeyRef: {name: posetfleet, key: POSETFLEET_TOKEN}
          envFrom:
            - secretRef: {name: posetfleet}
          ports:
            - {name: http, containerPort: 8000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 1
            timeoutSeconds: 3
            failureThreshold: 2
          # No CPU limit: a throttled leader can miss its heartbeat and lose the lock.
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: scenario, mountPath: /etc/posetfleet, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: scenario
          configMap: {name: posetfleet}
        - name: tmp
          emptyDir: {sizeLimit: 64Mi}
