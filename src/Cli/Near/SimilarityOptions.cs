using System.CommandLine;
using System.Globalization;
using RdfDedup.Client;

namespace RdfDedup.Cli.Near;

/// <summary>The options that state the recall promise.</summary>
internal sealed class SimilarityOptions
{
    private readonly Option<double?> _minSimilarity = Fraction("--min-sim", "The least Jaccard similarity. [default: 0.8]");
    private readonly Option<double?> _minProbability =
        Fraction("--min-prob", "The least chance that each similar pair is found. [default: 0.98]");
    private readonly Option<bool> _exhaustive = new("--exhaustive") { Description = "Do without the LSH index, and miss nothing." };

    public void AddTo(Command command) => Array.ForEach<Option>([_minSimilarity, _minProbability, _exhaustive], command.Add);

    public NearOptions Bind(ParseResult parsed) => new()
    {
        MinSimilarity = parsed.GetValue(_minSimilarity),
        MinProbability = parsed.GetValue(_minProbability) ?? NearOptions.DefaultProbability,
        Exhaustive = parsed.GetValue(_exhaustive),
    };

    public static Option<double?> Fraction(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "0..1",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || value is not (> 0 and <= 1))
            {
                result.AddError($"{name} must be a number above 0 and at most 1, such as 0.9, not '{text}'.");
            }

            return value;
        },
    };
}
