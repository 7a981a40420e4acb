using System.Globalization;

namespace RdfDedup.Support.Graphs;

/// <summary>
/// Papers as catalogues cite them. A copy may have typos, a cut title, initials, names in another order and missing fields.
/// </summary>
internal sealed class BibliographicGraph(long seed, int size) : GeneratedGraph(seed, size)
{
    public override string Type => "ScholarlyArticle";

    protected override int SharedCount => Math.Max(20, Size / 500);

    protected override IEnumerable<Fact> Describe(Dice content, Dice? edits)
    {
        bool Edited(double chance) => edits?.Chance(chance) == true;

        string[] title = Lexicon.Words(content, 5, 13);
        yield return Fact.Of(
            "name",
            Lexicon.Sentence(title.SkipLast(Edited(0.15) ? 2 : 0).Select(word => Edited(0.05) ? Lexicon.Mistype(word, edits!) : word)));

        bool initials = Edited(0.3), familyFirst = Edited(0.3);
        for (int left = content.Between(1, 5); left > 0; left--)
        {
            // Some people write much more than others.
            var person = new Dice(content.Rank(Math.Max(100, Size / 2), flatness: 1000));
            string given = Lexicon.GivenName(person), family = Lexicon.FamilyName(person);
            given = initials ? $"{given[0]}." : given;
            yield return Fact.Of("author", familyFirst ? $"{family}, {given}" : $"{given} {family}");
        }

        int page = content.Between(1, 900);
        Fact[] optional =
        [
            Fact.Of("datePublished", content.Between(1970, 2025).ToString(CultureInfo.InvariantCulture)),
            Fact.Of("pagination", string.Create(CultureInfo.InvariantCulture, $"{page}-{page + content.Between(3, 30)}")),
            Fact.Of("isPartOf", Shared[content.Rank(Shared.Count, flatness: 10)]),
        ];
        foreach (Fact fact in optional.Where(_ => !Edited(0.15)))
        {
            yield return fact;
        }
    }

    protected override Fact[] DescribeShared(Dice dice) =>
        [Fact.Type("Periodical"), Fact.Of("name", Lexicon.Sentence(Lexicon.Words(dice, 3, 5)))];
}
