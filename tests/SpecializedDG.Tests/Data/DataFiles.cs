using SpecializedDG.Cases;

namespace SpecializedDG.Tests.Data;

/// <summary>A folder for the files of one test.</summary>
public abstract class DataFiles : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sdg data é ");

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Mesh Domain(params double[] ends) => new([.. ends.Chunk(2).Select(pair => new Axis(pair[0], pair[1], 4))]);

    protected static void Refused(Func<object> read, params string[] words)
    {
        var message = Assert.Throws<InputException>(read).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    protected string Save(string text) => Save(System.Text.Encoding.UTF8.GetBytes(text));

    protected string Save(byte[] bytes)
    {
        var path = Path.Combine(folder.FullName, "sample.txt");
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
