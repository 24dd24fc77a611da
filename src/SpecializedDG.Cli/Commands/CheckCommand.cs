using SpecializedDG.Cases.Data;
using SpecializedDG.Language;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file") { Description = "A model (.law, or the name of a shipped one) or a case." };
        var set = CaseOptions.Set();
        var command = new Command("check", "Checks a model or a case without running it.") { file, set };
        command.SetAction(parsed =>
        {
            var (path, overrides) = (parsed.GetRequiredValue(file), parsed.GetValue(set) ?? []);
            var text = (File.Exists(path) ? null : ShippedModels.Text(path)) ?? TextFile.ReadSource(path);
            if (IsCase(path, text))
            {
                return CheckCase(CaseReader.Read(path, overrides), terminal);
            }

            return overrides.Length == 0 ? CheckModel(path, text, terminal)
                : throw new InputException($"{path}: is a model, and --set changes only cases. Leave it out.");
        });
        return command;
    }

    private static bool IsCase(string path, string text) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".LAW" => false,
        ".JSON" or ".JSONC" => true,
        _ => text.TrimStart() is ['{' or '/', ..],
    };

    private static int CheckModel(string path, string text, Terminal terminal)
    {
        var (model, diagnostics) = Model.Read(text);
        var physics = model is null ? null : PhysicsCheck.Run(model);
        if (!Report([.. diagnostics, .. physics?.Diagnostics ?? []], path, text, terminal) || model is null)
        {
            return ExitStatus.BadInput;
        }

        terminal.Out.WriteLine(
            $"{path}: the model {model.Name} is sound in {string.Join(", ", model.Dimensions.Select(dimension => $"{dimension}D"))}.");
        foreach (var (name, steadiness) in physics!.Equilibria)
        {
            terminal.Out.WriteLine($"  equilibrium {name}: {Describe(steadiness)}");
        }

        return ExitStatus.Done;
    }

    private static int CheckCase(Case source, Terminal terminal)
    {
        if (!Report(PhysicsCheck.Run(source.Model, source.Problem.Parameters).Diagnostics, source.ModelPath, source.ModelText, terminal))
        {
            return ExitStatus.BadInput;
        }

        Solvers.RequireMemory(source);
        if (!Solvers.Fits(source, terminal.Copies))
        {
            return ExitStatus.Done;
        }

        // Setting up is the one way to try the data at every point where a run would.
        using var solver = Solvers.Create(source, new() { Threads = terminal.Threads }, terminal.Error.WriteLine);
        List<string> warnings = [.. Solvers.Warnings(source), .. Solvers.Warnings(source, solver)];
        foreach (var warning in warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }

        var reservation = warnings.Count switch { 0 => "", 1 => " apart from 1 warning", var count => $" apart from {count} warnings" };
        terminal.Out.WriteLine($"{source.Path}: the case is sound{reservation}.");
        terminal.Out.WriteLine($"  {Display.ClosingSummary.Setup(source)}, to t = {source.EndTime}");
        return ExitStatus.Done;
    }

    /// <summary>Returns whether all are mere warnings.</summary>
    private static bool Report(IReadOnlyList<LawDiagnostic> diagnostics, string path, string text, Terminal terminal)
    {
        foreach (var diagnostic in diagnostics)
        {
            terminal.Error.WriteLine(diagnostic.Render(path, text));
        }

        return diagnostics.All(diagnostic => diagnostic.Severity != Severity.Error);
    }

    private static string Describe(Steadiness steadiness) => steadiness switch
    {
        Steadiness.Moving => "moving",
        Steadiness.MovingWithoutCrossFlow => "moving, without cross flow",
        Steadiness.AtRest => "at rest",
        _ => "on flat fields only",
    };
}
