# From the project's root: docker build -f docker/Dockerfile -t beams-stream:0.1.0 .
FROM eclipse-temurin:25-jdk AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    ./mvnw --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip package \
    && mkdir /opt/beams \
    && tar xzf target/beams-stream-*.tar.gz --strip-components=1 -C /opt/beams

# Not Alpine: the native libraries for RocksDB and Snappy expect glibc.
FROM eclipse-temurin:25-jre
COPY --from=build /opt/beams /opt/beams
# The rest of the memory is for the JVM itself, and for Kafka's and RocksDB's buffers.
ENV PATH=/opt/beams/bin:$PATH \
    BEAMS_HOST=0.0.0.0 \
    JAVA_HEAP_PERCENT=65
USER 10001:10001
WORKDIR /tmp
# Without the vector module the service would still run, but several times more slowly.
RUN java --describe-module jdk.incubator.vector >/dev/null && beams --version
EXPOSE 8080
ENTRYPOINT ["beams"]
CMD ["serve"]
