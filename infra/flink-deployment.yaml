# For the Flink Kubernetes Operator. Set the image, the Kafka address and the volume claim.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: neurosa
spec:
  image: neurosa:0.3.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector
    taskmanager.numberOfTaskSlots: "2"
    taskmanager.memory.managed.fraction: "0"
    # HiGHS's helper processes take a quarter of the container, outside the heap.
    taskmanager.memory.jvm-overhead.fraction: "0.35"
    taskmanager.memory.jvm-overhead.max: 64g
    execution.checkpointing.dir: file:///state/checkpoints
    execution.checkpointing.savepoint-dir: file:///state/savepoints
    high-availability.type: kubernetes
    high-availability.storageDir: file:///state/ha
  podTemplate:
    spec:
      securityContext:
        # The group of the image's user, flink, which has to write to the volume.
        fsGroup: 9999
        fsGroupChangePolicy: OnRootMismatch
      containers:
        - name: flink-main-container
          volumeMounts:
            - name: state
              mountPath: /state
      volumes:
        - name: state
          persistentVolumeClaim:
            # It has to be ReadWriteMany.
            claimName: neurosa-state
  jobManager:
    resource:
      cpu: 1
      memory: 2048m
  taskManager:
    resource:
      cpu: 2
      memory: 4096m
  job:
    jarURI: local:///opt/flink/usrlib/neurosa-job.jar
    args: [--bootstrap-server, "kafka:9092", --pes, "4"]
    parallelism: 4
    upgradeMode: savepoint
