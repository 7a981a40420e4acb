using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.Primitives;

namespace RdfDedup.Silo.Http;

/// <summary>Checks query parameters, so that a misspelt one is refused and does not leave its default in force.</summary>
internal static partial class Parameters
{
    public static ValueTask<object?> RefuseUnknownAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        HttpContext context = invocation.HttpContext;
        Dictionary<string, Type> known = context.GetEndpoint()!.Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
            .Select(parameter => (Name: NameOf(parameter.Name), Type: parameter.ParameterInfo.ParameterType, parameter.HasTryParse))
            .Where(parameter => parameter.HasTryParse || parameter.Type == typeof(string) || parameter.Type == typeof(string[]))
            .Where(parameter => !context.Request.RouteValues.ContainsKey(parameter.Name))
            .ToDictionary(parameter => parameter.Name, parameter => parameter.Type, StringComparer.OrdinalIgnoreCase);
        foreach ((string name, StringValues values) in context.Request.Query)
        {
            if (!known.TryGetValue(name, out Type? type))
            {
                throw Invalid(
                    $"There is no parameter '{name}'. This route takes {(known.Count == 0 ? "none" : string.Join(", ", known.Keys))}.");
            }

            if (values.Count > 1 && !type.IsArray)
            {
                throw Invalid($"The parameter {name} is given {values.Count} times. Give it once.");
            }
        }

        return next(invocation);
    }

    /// <summary>A member of a parameter record as callers write it.</summary>
    public static string NameOf(string member) => char.ToLowerInvariant(member[0]) + member[1..];

    public static double? Fraction(string name, double? value) =>
        value is null or (> 0 and <= 1)
            ? value
            : throw Invalid(FormattableString.Invariant($"{name} must be above 0 and at most 1, not {value}."));

    public static ProblemException Invalid(string message) => new(Problem.InvalidRequest, message);

    /// <summary>The binder's complaint, without the names of this program's types.</summary>
    public static string Explain(string message)
    {
        if (Complaint().Match(message) is not { Success: true } complaint)
        {
            return message.StartsWith("Implicit body", StringComparison.Ordinal) ? "The request needs a JSON body." : message;
        }

        string name = NameOf(complaint.Groups["name"].Value), type = complaint.Groups["type"].Value;
        string wanted = type.Contains("bool", StringComparison.Ordinal) ? "true or false"
            : type.Contains("double", StringComparison.Ordinal) ? "a number"
            : "a whole number";
        return complaint.Groups["value"].Success
            ? $"{name} must be {wanted}, not '{complaint.Groups["value"].Value}'."
            : $"The parameter {name} is missing.";
    }

    [GeneratedRegex("""parameter "(?<type>\S+) (?<name>\w+)"( from "(?<value>.*)")?""", RegexOptions.Singleline)]
    private static partial Regex Complaint();
}
