using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace RdfDedup.Silo.Serving;

/// <summary>OpenTelemetry over OTLP, set up by its standard variables. With no endpoint, nothing is collected or sent.</summary>
internal static class TelemetryExport
{
    public static void AddTelemetryExport(this WebApplicationBuilder builder)
    {
        bool HasEndpoint(string signal) => !string.IsNullOrEmpty(
            builder.Configuration[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"] ?? builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]);

        void Describe(ResourceBuilder resource) => resource.AddService("rdfdedup").AddEnvironmentVariableDetector();

        if (HasEndpoint("METRICS"))
        {
            builder.Services.AddOpenTelemetry().ConfigureResource(Describe).WithMetrics(metrics => metrics
                .AddMeter("RdfDedup", "Microsoft.Orleans", "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddOtlpExporter());
        }

        if (HasEndpoint("TRACES"))
        {
            builder.Services.AddOpenTelemetry().ConfigureResource(Describe).WithTracing(traces => traces
                .AddSource("RdfDedup", "Microsoft.Orleans.Application", "Microsoft.AspNetCore")
                .AddOtlpExporter());
            builder.UseOrleans(silo => silo.AddActivityPropagation());
        }
    }
}
