namespace SpecializedDG.Tests;

public sealed class LineLengthTests
{
    private const int MostColumns = 140;

    [Fact]
    public void No_line_of_code_is_too_long()
    {
        var overlong = from file in SourceFiles()
                       from line in File.ReadLines(Checkout.PathOf(file)).Index()
                       where line.Item.Length > MostColumns
                       select $"{file}({line.Index + 1}): {line.Item.Length} columns";
        Assert.True(!overlong.Any(), $"Break these lines to {MostColumns} columns:\n{string.Join('\n', overlong)}");
    }

    // All but the build's own output, which is what git tracks; a source archive has no git to ask.
    private static IEnumerable<string> SourceFiles() =>
        from folder in (string[])["src", "generators", "tests"]
        from path in Directory.EnumerateFiles(Checkout.PathOf(folder), "*.cs", SearchOption.AllDirectories)
        let file = Path.GetRelativePath(Checkout.PathOf(""), path)
        where !file.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj")
        select file;
}
