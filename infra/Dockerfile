# One image for every role. Build it from the repository's root: docker build -f infra/Dockerfile .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish services/Retention.Cli --configuration Release --use-current-runtime --self-contained false \
      -p:RunAnalyzers=false --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble
# curl is for the health check, and pg_dump for 'retention backup'. Its version is that of the database in docker-compose.yml.
# The fonts let reports print names in scripts other than Latin, Greek and Cyrillic.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl postgresql-client-16 fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner "$APP_UID" --mode 700 /data
COPY --from=build /app /app
ENV PATH=/app:$PATH XDG_DATA_HOME=/tmp MASSTRANSIT_USAGE_TELEMETRY=false ASPNETCORE_HTTP_PORTS=
USER $APP_UID
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=10s --start-period=2m \
  CMD ["curl", "--silent", "--fail", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["retention", "serve", "--data", "/data", "--urls", "http://0.0.0.0:8080"]
