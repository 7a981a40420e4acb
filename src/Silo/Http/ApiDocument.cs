using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using RdfDedup.Silo.Http.Guarding;

namespace RdfDedup.Silo.Http;

/// <summary>Adds to the OpenAPI document what the handlers' signatures cannot say: keys, RDF bodies and problems.</summary>
internal static class ApiDocument
{
    private const string KeyScheme = "apiKey", ProblemSchema = "Problem";

    public static void Configure(OpenApiOptions options)
    {
        // The reconciliation routes have a specification of their own.
        options.ShouldInclude = route => ("/" + route.RelativePath).StartsWith(HttpApi.Root + "/", StringComparison.Ordinal);
        options.CreateSchemaReferenceId = NameOf;
        options.AddOperationTransformer(CompleteAsync).AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "rdfdedup", Version = "1", Description = "Finds duplicate resources in RDF." };
            document.AddComponent<IOpenApiSecurityScheme>(KeyScheme, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "A read-only or a read-write API key, where the server has any.",
            });
            return Task.CompletedTask;
        }).AddSchemaTransformer((schema, _, _) =>
        {
            // Later releases may add members, and a generated client must not refuse them.
            schema.AdditionalPropertiesAllowed = true;
            return Task.CompletedTask;
        });
    }

    private static string? NameOf(JsonTypeInfo type) => type.Type.IsGenericType && type.Type.GetGenericTypeDefinition() == typeof(Page<>)
        ? type.Type.GenericTypeArguments[0].Name.Replace("Json", "Page", StringComparison.Ordinal)
        : OpenApiOptions.CreateDefaultSchemaReferenceId(type)?.Replace("Json", "", StringComparison.Ordinal);

    private static async Task CompleteAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        IList<object> metadata = context.Description.ActionDescriptor.EndpointMetadata;
        operation.Parameters ??= [];
        foreach (OpenApiParameter parameter in operation.Parameters.OfType<OpenApiParameter>())
        {
            parameter.Name = Parameters.NameOf(parameter.Name!);
        }

        if (context.Description.RelativePath!.Contains("{name}", StringComparison.Ordinal))
        {
            operation.Parameters.Insert(0, new OpenApiParameter
            {
                Name = "name",
                In = ParameterLocation.Path,
                Required = true,
                Description = "The collection.",
                Schema = new OpenApiSchema { Type = JsonSchemaType.String, Pattern = "^[A-Za-z0-9][A-Za-z0-9_-]{0,62}$" },
            });
        }

        if (metadata.OfType<IParameterBindingMetadata>().Any(parameter => parameter.ParameterInfo.Member.DeclaringType == typeof(RdfBody)))
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Description = "RDF or a table, which may be compressed or in an archive.",
                Content = RdfBody.MediaTypes.ToDictionary(type => type, _ => new OpenApiMediaType()),
            };
        }

        operation.Description = Gate.Needed(context.Description.HttpMethod, metadata) == Access.Write ? "Needs a read-write key." : null;
        operation.Security =
            [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(KeyScheme, context.Document)] = [] }, []];
        context.Document!.AddComponent<IOpenApiSchema>(
            ProblemSchema, await context.GetOrCreateSchemaAsync(typeof(ProblemJson), null, cancellation));
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A failure. 429 and 503 come with Retry-After.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [ProblemWriter.MediaType] = new() { Schema = new OpenApiSchemaReference(ProblemSchema, context.Document) },
            },
        };
    }
}
