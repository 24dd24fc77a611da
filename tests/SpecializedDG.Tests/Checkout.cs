namespace SpecializedDG.Tests;

/// <summary>The repository that the tests were built in.</summary>
internal static class Checkout
{
    private static readonly string Root = Find(new(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "SpecializedDG.sln")) ? folder.FullName : Find(folder.Parent!);
}
