namespace SpecializedDG.Cases.Data;

/// <summary>Picks one of the bands or variables of a raster.</summary>
internal static class Choice
{
    private const int MostListed = 30;

    /// <summary>The one asked for, or else the only one, or else the one with the expected name.</summary>
    public static int Among(List<string> names, string what, DataRequest request)
    {
        var found = request.Variable is null && names.Count == 1 ? 0 : names.IndexOf(request.Variable ?? request.Expected ?? "");
        var list = string.Join(", ", names.Take(MostListed).Select(name => Fault.Quote(name))) + (names.Count > MostListed ? ", ..." : "");
        return found >= 0 ? found : throw Fault.In(request.Path, request.Variable switch
        {
            _ when names.Count == 0 => $"no {what} holds a grid or a series of numbers.",
            null => $"several {what}s may hold the values: {list}. Choose one with \"variable\".",
            var name => $"there is no {what} {Fault.Quote(name)}.{Spelling.Suggest(name, names)} The {what}s are {list}.",
        });
    }
}
