namespace SpecializedDG.Cli.Commands;

/// <summary>Options that mean the same in several commands.</summary>
internal static class CaseOptions
{
    /// <summary>More is a slip on any machine.</summary>
    public const int MostThreads = 4096;

    public static Argument<string> Case() => new("case") { Description = "The case file." };

    public static Option<string[]> Set() => new("--set")
    {
        Description = "Changes a setting of the case, such as scheme.degree=3 or mesh.cells=[64,64]. May be repeated.",
        HelpName = "KEY=VALUE",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<int?> Threads() => ValueOptions.Number(
        "--threads", "The most threads to use in each process. Default: SDG_THREADS or sdg.json, else every processor.", 1, MostThreads);

    public static int? ThreadCount(string text) => int.TryParse(text, out var count) && count is >= 1 and <= MostThreads ? count : null;

    public static Option<string> Out(string description)
    {
        var option = new Option<string>("--out") { Description = description, HelpName = "DIR" };
        option.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => string.IsNullOrWhiteSpace(token.Value)))
            {
                result.AddError("--out needs the name of a folder.");
            }
        });
        return option;
    }
}
