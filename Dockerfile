FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY service service
COPY migrations migrations
COPY seed seed
RUN python -m venv /opt/roughdb \
    && /opt/roughdb/bin/pip install --no-cache-dir --constraint constraints.txt ".[gis,postgres]"

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home roughdb && install -d -o roughdb /data
COPY --from=build /opt/roughdb /opt/roughdb
# Without another URL the catalogue is a SQLite file: mount a volume at /data to keep it.
ENV PATH=/opt/roughdb/bin:$PATH ROUGHDB_DATABASE_URL=sqlite:////data/roughdb.db
USER 10001
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/health'); assert c.getresponse().status == 200"]
CMD ["roughdb", "serve", "--host", "0.0.0.0"]
