# Build from the repository's root: docker build -f deploy/Dockerfile -t rdfdedup .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props LICENSE README.md ./
COPY src/ src/
RUN dotnet publish src/Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# A volume that is mounted here takes over the owner.
RUN install -d -o 1654 -g 1654 /data
# The base image's `app`, by number so that Kubernetes can tell that it is not root.
USER 1654
WORKDIR /data
ENV PATH=/app:$PATH
# HTTP, other silos, SDK clients.
EXPOSE 5080 11111 30000
ENTRYPOINT ["/app/rdfdedup"]
CMD ["serve", "--cluster"]
