using System.Globalization;
using System.Text;

namespace RdfDedup.Core.Text;

/// <summary>What one character beyond ASCII adds to a word: its folded form, nothing for an accent, or a space for anything else.</summary>
internal sealed record FoldedCharacter(byte[] Utf8, bool IsUnspaced)
{
    private static readonly FoldedCharacter?[] BasicPlane = new FoldedCharacter?[char.MaxValue + 1];

    // In invariant globalization mode Normalize returns its input, and accents would silently count.
    private static readonly bool CanNormalize = "\u00E9".Normalize(NormalizationForm.FormD).Length == 2;

    public static FoldedCharacter Of(Rune rune) => rune.IsBmp ? BasicPlane[rune.Value] ??= Fold(rune) : Fold(rune);

    public static string Normalize(string text, NormalizationForm form) => CanNormalize
        ? text.Replace('\uFFFE', '\uFFFF').Normalize(form) // .NET refuses the first of these two noncharacters.
        : throw new PlatformNotSupportedException(
            "Comparing text beyond ASCII needs Unicode data. Install ICU (libicu) and unset DOTNET_SYSTEM_GLOBALIZATION_INVARIANT.");

    private static FoldedCharacter Fold(Rune rune)
    {
        if (!IsInWord(rune))
        {
            return new FoldedCharacter([(byte)' '], IsUnspaced: false);
        }

        var folded = new StringBuilder();
        foreach (Rune part in Normalize(rune.ToString(), NormalizationForm.FormKD).EnumerateRunes())
        {
            folded.Append(IsAccent(part.Value) ? "" : IsInWord(part) ? FoldCase(part) : " ");
        }

        string text = Normalize(folded.ToString(), NormalizationForm.FormC);
        return new FoldedCharacter(Encoding.UTF8.GetBytes(text), text.Length > 0 && IsWrittenWithoutSpaces(Rune.GetRuneAt(text, 0).Value));
    }

    // Marks belong to their word: in Indic scripts and Thai they are its vowels.
    private static bool IsInWord(Rune rune) => Rune.IsLetterOrDigit(rune)
        || Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.LetterNumber;

    // Strokes and ligatures have no decomposition, but readers take them for accents and letter pairs.
    private static string FoldCase(Rune letter) => Rune.ToLowerInvariant(Rune.ToUpperInvariant(letter)) switch
    {
        { Value: 'ß' } => "ss",
        { Value: 'æ' } => "ae",
        { Value: 'œ' } => "oe",
        { Value: 'ø' } => "o",
        { Value: 'ł' } => "l",
        { Value: 'đ' } => "d",
        { Value: 'ħ' } => "h",
        { Value: 'ı' } => "i",
        Rune other => other.ToString(),
    };

    private static bool IsAccent(int c) => c
        is (>= 0x0300 and <= 0x036F) or (>= 0x1AB0 and <= 0x1AFF) or (>= 0x1DC0 and <= 0x1DFF) or (>= 0x20D0 and <= 0x20FF) // combining
        or (>= 0xFE00 and <= 0xFE0F) or (>= 0xFE20 and <= 0xFE2F) or (>= 0xE0100 and <= 0xE01EF) // variation selectors, half marks
        or (>= 0x0591 and <= 0x05C7) or (>= 0x064B and <= 0x065F); // Hebrew and Arabic points

    private static bool IsWrittenWithoutSpaces(int c) => c
        is (>= 0x0E00 and <= 0x109F) or (>= 0x1780 and <= 0x17FF) // Thai, Lao, Tibetan, Myanmar; Khmer
        or (>= 0x3005 and <= 0x3007) or (>= 0x3040 and <= 0x30FF) or (>= 0x31F0 and <= 0x31FF) // kana
        or (>= 0x3400 and <= 0x9FFF) or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x323AF); // Han
}
