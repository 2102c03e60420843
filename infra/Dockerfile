# Flink's image with the job jar and the neurosa command. Build it from the checkout's root:
#   docker build -f infra/Dockerfile -t neurosa .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dmaven.test.skip=true package \
 && mkdir /release \
 && tar -xzf cli/target/neurosa-*.tar.gz -C /release --strip-components 1

FROM flink:2.2.1-java17
COPY --from=build /release /opt/neurosa
COPY --from=build /release/neurosa-job.jar /opt/flink/usrlib/
COPY infra/resume-job /usr/local/bin/
USER root
# A volume that is mounted on /state takes this owner.
RUN ln -s /opt/neurosa/bin/neurosa /usr/local/bin/ && install -d -o flink -g flink /state
USER flink
