using RdfDedup.Core.Text;

namespace RdfDedup.Core.Tests.Text;

public sealed class WordsTests
{
    [Theory]
    [InlineData("U.S. oil_price: 1,250 dlrs\r\n", "u s oil price 1 250 dlrs")]
    [InlineData("Café CAFE\u0301 café", "cafe cafe cafe")]
    [InlineData("Łódź Straße STRAẞE Søren İstanbul ﬁn", "lodz strasse strasse soren istanbul fin")]
    [InlineData("ΟΔΟΣ οδός Москва", "οδοσ οδοσ москва")]
    [InlineData("a—b ½ c™ 😀d", "a b c d")]
    [InlineData("ＡＢ１ 𝐀b", "ab1 ab")]
    [InlineData("हिन्दी भाषा", "हिन्दी भाषा")]
    [InlineData("한국어 사전", "한국어 사전")]
    [InlineData("東京都に行く", "東京 京都 都に に行 行く")]
    [InlineData("iPhone手机15 猫。犬é", "iphone 手机 15 猫 犬 e")]
    [InlineData("か\u3099き がき", "がき がき")]
    [InlineData("- \uFFFE \u0301", "")]
    public void Text_splits_into_folded_words(string text, string expected) => Assert.Equal(expected, string.Join(' ', Words.Of(text)));
}
