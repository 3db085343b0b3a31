# Build from the repository's root: docker build -f infra/Dockerfile -t cwpipeline:0.3.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0.401-noble AS build
WORKDIR /src
COPY . .
# Goes into the program version, which each audit record holds.
ARG COMMIT=
RUN dotnet publish services/Host -c Release --use-current-runtime --self-contained false -p:SourceRevisionId="$COMMIT" -o /app

# Not a chiseled image: SqlClient needs ICU, and scenarios need the time zones.
FROM mcr.microsoft.com/dotnet/aspnet:10.0.12-noble
COPY --from=build /app /app
RUN ln -s /app/cw /usr/local/bin/cw && install -d -o app -g app /data /data/inbox /data/orders
USER app
WORKDIR /data
ENV Cw__Data=/data Urls=http://0.0.0.0:5080 ASPNETCORE_HTTP_PORTS=
EXPOSE 5080
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s CMD ["cw", "health"]
ENTRYPOINT ["cw"]
CMD ["serve"]
