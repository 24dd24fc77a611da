using System.Globalization;
using SpecializedDG.Cases.Plotting;

namespace SpecializedDG.Cli.Commands;

/// <summary><c>sdg plot</c>.</summary>
internal static class PlotCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("DIR")
        {
            Description = "The folder of a run or of 'sdg converge --out', or the file of 'sdg bench --json'.",
        };
        var variables = ValueOptions.Plain<string[]>(
            "--variables", "What to draw. By default, the state and the variables that the case names.", "h,u");
        var compare = ValueOptions.Plain<string[]>(
            "--compare", "Another run, or a table of a reference solution, to lay over. May be repeated.", "DIR|TABLE");
        var at = ValueOptions.Plain<string[]>(
            "--at", "The point through which line cuts and slices go. By default, the middle.", "x=X,y=Y");
        var time = ValueOptions.Plain<string>("--time", "Draws the frame nearest to this time instead of the last.", "T");
        var subcells = ValueOptions.Plain<bool>("--subcells", "Marks the cells that are in subcells, at shocks and shores.");
        var format = ValueOptions.Plain<string>("--format", "Writes only the pictures or only the report.")
            .AcceptOnlyFromAmong("png", "html");
        var output = ValueOptions.Plain<string>("--out", "Where to put plots/ and report.html. By default, with the results.", "DIR");
        var command = new Command("plot", "Draws pictures and an HTML report of a run.")
        {
            source, variables, compare, at, time, subcells, format, output,
        };
        command.SetAction(parsed =>
        {
            var options = new PlotOptions
            {
                Png = parsed.GetValue(format) != "html",
                Html = parsed.GetValue(format) != "png",
                Variables = Items(parsed.GetValue(variables)),
                Compare = parsed.GetValue(compare) ?? [],
                Through = Point(Items(parsed.GetValue(at))),
                Time = parsed.GetValue(time) is { } text
                    ? Number(text) ?? throw new InputException($"--time: '{text}' is not a number such as 0.5.") : null,
                Subcells = parsed.GetValue(subcells),
                Out = parsed.GetValue(output),
            };
            foreach (var path in Pictures.Write(parsed.GetRequiredValue(source), options))
            {
                terminal.Out.WriteLine(path);
            }

            return ExitStatus.Done;
        });
        return command;
    }

    private static string[] Items(string[]? lists) =>
        [.. (lists ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static Dictionary<int, double> Point(string[] coordinates)
    {
        Dictionary<int, double> point = [];
        foreach (var coordinate in coordinates)
        {
            if (coordinate.Split('=', StringSplitOptions.TrimEntries) is not [[>= 'x' and <= 'z' and var axis], var text]
                || Number(text) is not { } value || !point.TryAdd(axis - 'x', value))
            {
                throw new InputException($"--at: cannot use '{coordinate}'. Give each coordinate at most once, as in --at x=0.3,y=0.25.");
            }
        }

        return point;
    }
}
