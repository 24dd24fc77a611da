using System.Text;
using SpecializedDG.Cases.Data;

namespace SpecializedDG.Tests.Data;

public sealed class TextFileTests : DataFiles
{
    private const string Text = "# θ − ρ, café\nlet a = 1\n\nlet b = 2\n";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    public void Every_Unicode_form_reads_the_same_with_any_line_end_and_with_or_without_a_mark(string name)
    {
        foreach (var lineEnd in new[] { "\n", "\r\n", "\r" })
        {
            foreach (var mark in new[] { "", "\uFEFF" })
            {
                Assert.Equal(Text, TextFile.Read(Save(Encoding.GetEncoding(name).GetBytes(mark + Text.ReplaceLineEndings(lineEnd)))));
            }
        }
    }

    [Fact]
    public void What_is_not_UTF8_is_Windows_1252_even_far_into_the_file()
    {
        var padding = new string(' ', 200_000);
        Assert.Equal(padding + "é×–", TextFile.Read(Save([.. Encoding.ASCII.GetBytes(padding), 0xE9, 0xD7, 0x96])));
    }

    [Fact]
    public void A_character_across_two_buffers_is_still_UTF8()
    {
        var text = "a" + new string('θ', 100_000);
        Assert.Equal(text, TextFile.Read(Save(text)));
    }

    [Fact]
    public void What_is_not_text_is_refused_with_advice()
    {
        Refused(() => TextFile.Read(Save([0x50, 0x4B, 3, 4, 20, 0])), "sample.txt", "Save it as CSV");
        Refused(() => TextFile.Read(Save([0x49, 0x49, 42, 0, 8, 0, 0, 0])), "gdal_translate");
        Refused(() => TextFile.Read(Save(new byte[64])), "not a text file");
        Refused(() => TextFile.Read(Save("") + ".absent"), "no such file");
        Refused(() => TextFile.Read(Path.GetDirectoryName(Save(""))!), "folder");
    }
}
