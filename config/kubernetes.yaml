# Lintel on a PostgreSQL that you bring. Push the image of config/Containerfile and name it below, set the
# issuer and your ingress's network, and make two secrets:
#   kubectl create secret generic lintel --from-literal=LINTEL_DATABASE_URL=… --from-literal=LINTEL_MASTER_KEY=…
#   kubectl create secret generic lintel-owner --from-literal=LINTEL_DATABASE_OWNER_URL=…
# New pods do not start until the job has migrated, and the old ones serve meanwhile.
# Service links are off in every pod, or the service would set LINTEL_PORT to "tcp://…".
apiVersion: v1
kind: ConfigMap
metadata: {name: lintel}
data:
  LINTEL_ISSUER: https://id.example.com
  LINTEL_TRUSTED_PROXIES: 10.0.0.0/24
  LINTEL_MANAGEMENT_PORT: "9090"
---
apiVersion: batch/v1
kind: Job
metadata: {name: lintel-migrate}
spec:
  # It goes away, so that the next release can apply it again.
  ttlSecondsAfterFinished: 300
  template:
    spec:
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: migrate
          image: lintel:0.1.0
          args: [migrate]
          envFrom: [{secretRef: {name: lintel}}, {secretRef: {name: lintel-owner}}]
          securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
---
apiVersion: batch/v1
kind: CronJob
metadata: {name: lintel-audit-purge}
spec:
  schedule: "17 3 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      template:
        spec:
          restartPolicy: OnFailure
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
          containers:
            - name: purge
              image: lintel:0.1.0
              args: [audit, purge]
              envFrom: [{configMapRef: {name: lintel}}, {secretRef: {name: lintel}}, {secretRef: {name: lintel-owner}}]
              securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: lintel}
spec:
  # The autoscaler keeps three replicas or more. A number here would cut them back at each release.
  strategy: {rollingUpdate: {maxUnavailable: 0, maxSurge: 1}}
  selector: {matchLabels: {app: lintel}}
  template:
    metadata: {labels: {app: lintel}}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      topologySpreadConstraints:
        - {maxSkew: 1, topologyKey: kubernetes.io/hostname, whenUnsatisfiable: ScheduleAnyway, labelSelector: {matchLabels: {app: lintel}}}
      containers:
        - name: lintel
          image: lintel:0.1.0
          env: [{name: LINTEL_MIGRATE, value: "false"}]
          envFrom: [{configMapRef: {name: lintel}}, {secretRef: {name: lintel}}]
          ports: [{name: http, containerPort: 8080}, {name: metrics, containerPort: 9090}]
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 1Gi}
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: http}, periodSeconds: 5, timeoutSeconds: 5}
          # The ingress stops sending before the server stops listening.
          lifecycle: {preStop: {exec: {command: [sleep, "10"]}}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}]
      volumes: [{name: tmp, emptyDir: {sizeLimit: 1Gi}}]
---
apiVersion: v1
kind: Service
metadata: {name: lintel}
spec:
  selector: {app: lintel}
  ports: [{name: http, port: 80, targetPort: http}]
---
# Make this your ingress's fallback for when the service above has no ready pod: APIs need the key set even
# while the database is away. It also has pods that are starting, so do not route to it otherwise.
apiVersion: v1
kind: Service
metadata: {name: lintel-keys}
spec:
  selector: {app: lintel}
  publishNotReadyAddresses: true
  ports: [{name: http, port: 80, targetPort: http}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: lintel}
spec:
  maxUnavailable: 1
  selector: {matchLabels: {app: lintel}}
---
# Each pod takes up to ten of the database's connections.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {name: lintel}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: lintel}
  minReplicas: 3
  maxReplicas: 8
  metrics:
    - {type: Resource, resource: {name: cpu, target: {type: Utilization, averageUtilization: 70}}}
