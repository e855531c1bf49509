# From the repository's root: docker build -f ops/Dockerfile -t amrbatch .

FROM python:3.11-slim-bookworm AS build
RUN apt-get update \
    && apt-get install --yes --no-install-recommends build-essential \
    && rm -rf /var/lib/apt/lists/*
RUN python -m venv /opt/amrbatch
WORKDIR /source
COPY pyproject.toml setup.py MANIFEST.in README.md LICENSE ./
COPY amrbatch amrbatch
# amrbatch/data/jobs is a link to this folder.
COPY jobs jobs
ARG EXTRAS=cluster
RUN /opt/amrbatch/bin/pip install --no-cache-dir ".[${EXTRAS}]"

FROM python:3.11-slim-bookworm
RUN useradd --uid 1000 --create-home amrbatch && install -d -o amrbatch -g amrbatch /workspace
COPY --from=build /opt/amrbatch /opt/amrbatch
COPY jobs /opt/amrbatch/jobs
# The caches are under the mounted folder, so that they last, and any --user can write them.
ENV PATH=/opt/amrbatch/bin:$PATH \
    XDG_CACHE_HOME=/workspace/.cache \
    MPLCONFIGDIR=/workspace/.cache/matplotlib
USER 1000
WORKDIR /workspace
ENTRYPOINT ["amrbatch"]
CMD ["--help"]
