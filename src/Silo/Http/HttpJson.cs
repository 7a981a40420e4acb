using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace RdfDedup.Silo.Http;

/// <summary>How the API writes JSON, and how strictly it reads it.</summary>
internal static partial class HttpJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        // Answers are never HTML, and say so with nosniff, so text can stay readable.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.AllowDuplicateProperties = false;
        options.RespectNullableAnnotations = options.RespectRequiredConstructorParameters = true;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        return options;
    }

    /// <summary>The parser's complaint, without the names of this program's types.</summary>
    public static string Explain(string what, JsonException failure)
    {
        string message = failure.Message;
        string cause = message.Contains("could not be mapped", StringComparison.Ordinal) ? "there is no such member"
            : MissingMembers().Match(message) is { Success: true } missing ? $"it lacks {missing.Groups[1].Value}"
            : failure.InnerException is JsonException ? "it is not well-formed JSON"
            : "the value is repeated or of the wrong kind";
        return $"{what} is not valid at {failure.Path ?? "$"}: {cause}. {HttpApi.DocumentPath} gives its form.";
    }

    [GeneratedRegex(@"missing required properties including: (.*?)\.")]
    private static partial Regex MissingMembers();
}
