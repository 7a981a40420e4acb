using System.Globalization;

namespace RdfDedup.Support.Graphs;

/// <summary>
/// Articles that mention named entities: about 28 each, as in RDFsim's corpus. A copy has up to 12% of its words and mentions
/// changed, which spreads the duplicates' similarities from about 0.7 to 1, across both of the paper's thresholds.
/// </summary>
internal sealed class NewsGraph(long seed, int size) : GeneratedGraph(seed, size)
{
    private const double MostEdits = 0.12;
    private static readonly Fact[] EntityTypes = [Fact.Type("Person"), Fact.Type("Organization"), Fact.Type("Place")];

    public override string Type => "NewsArticle";

    protected override int SharedCount => Math.Max(1000, Size / 10);

    protected override IEnumerable<Fact> Describe(Dice content, Dice? edits)
    {
        double rate = edits?.Fraction() * MostEdits ?? 0;
        string Text(int least, int most) =>
            Lexicon.Sentence(Lexicon.Words(content, least, most).Select(word => edits?.Chance(rate) == true ? Lexicon.Word(edits) : word));

        yield return Fact.Of("headline", Text(6, 11));
        yield return Fact.Of("abstract", Text(20, 60));
        yield return Fact.Of(
            "datePublished", new DateOnly(2010, 1, 1).AddDays(content.Below(3650)).ToString("O", CultureInfo.InvariantCulture));
        for (int left = content.Between(10, 48); left > 0; left--)
        {
            GeneratedRecord entity = Entity(content);
            yield return Fact.Of("mentions", edits?.Chance(rate) == true ? Entity(edits) : entity);
        }
    }

    protected override Fact[] DescribeShared(Dice dice) =>
        [EntityTypes[dice.Below(EntityTypes.Length)], Fact.Of("name", $"{Lexicon.GivenName(dice)} {Lexicon.FamilyName(dice)}")];

    private GeneratedRecord Entity(Dice dice) => Shared[dice.Rank(Shared.Count, flatness: 10)];
}
