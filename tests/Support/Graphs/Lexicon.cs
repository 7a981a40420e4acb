using System.Text;

namespace RdfDedup.Support.Graphs;

/// <summary>A made-up language whose words are as unevenly used as real ones, so that unrelated texts have some in common.</summary>
internal static class Lexicon
{
    private const string Consonants = "bdfghklmnprstvz", Vowels = "aeiou";
    private const int GivenNames = 2_000, FamilyNames = 100_000;
    private static readonly string[] All = [.. Enumerable.Range(0, 200_000).Select(Spell)];

    public static string Word(Dice dice) => All[dice.Rank(All.Length, flatness: 3)];

    public static string[] Words(Dice dice, int least, int most) =>
        [.. Enumerable.Range(0, dice.Between(least, most)).Select(_ => Word(dice))];

    public static string GivenName(Dice dice) => Capitalize(All[100 + dice.Rank(GivenNames, flatness: 20)]);

    public static string FamilyName(Dice dice) => Capitalize(All[5_000 + dice.Rank(FamilyNames, flatness: 200)]);

    public static string Sentence(IEnumerable<string> words) => Capitalize(string.Join(' ', words));

    /// <summary>The word with one letter lost or replaced.</summary>
    public static string Mistype(string word, Dice dice)
    {
        int place = dice.Below(word.Length);
        return word[..place] + (dice.Chance(0.5) ? "" : Vowels[dice.Below(Vowels.Length)].ToString()) + word[(place + 1)..];
    }

    private static string Capitalize(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>
    /// Common words are short. The last syllable depends on all before it, which makes words differ in more than one letter.
    /// </summary>
    private static string Spell(int rank)
    {
        int syllables = Consonants.Length * Vowels.Length;
        var word = new StringBuilder();
        for (int rest = rank; rest >= 0; rest = (rest / syllables) - 1)
        {
            Add(rest % syllables);
        }

        if (rank >= syllables)
        {
            Add(new Dice(rank).Below(syllables));
        }

        return word.ToString();

        void Add(int syllable) => word.Append(Consonants[syllable / Vowels.Length]).Append(Vowels[syllable % Vowels.Length]);
    }
}
