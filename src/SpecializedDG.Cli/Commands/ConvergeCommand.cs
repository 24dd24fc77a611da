using SpecializedDG.Cases.Output;

namespace SpecializedDG.Cli.Commands;

internal static class ConvergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var (file, set, threads) = (CaseOptions.Case(), CaseOptions.Set(), CaseOptions.Threads());
        var cells = ValueOptions.Plain<string>("--cells", "Cells along x on each mesh; the other axes keep their proportion.", "20,40,80");
        cells.Required = true;
        var variables = ValueOptions.Plain<string>("--variables", "The variables to print. Default: the state.", "rho,u,p");
        var folder = CaseOptions.Out($"A folder to write {ResultFiles.Convergence} to, with every variable.");
        var command = new Command("converge", "Prints errors and orders, against the exact solution or a finer run.")
        {
            file, cells, variables, set, threads, folder,
        };
        command.SetAction(parsed =>
        {
            var counts = Counts(parsed.GetRequiredValue(cells));
            var source = CaseReader.Read(parsed.GetRequiredValue(file), parsed.GetValue(set));
            var shown = Components(source, parsed.GetValue(variables));
            var results = parsed.GetValue(folder) is { } path ? ResultFolder.Open(path) : null;
            results?.Prepare(ResultFiles.Convergence);
            Solvers.Warnings(source).ToList().ForEach(warning => terminal.Error.WriteLine($"warning: {warning}"));
            var options = new SolverOptions { Threads = parsed.GetValue(threads) ?? terminal.Threads };
            var rows = Convergence.Study(source, counts, options, terminal.Error.WriteLine);
            var reference = source.Exact is null ? "a finer run" : "the exact solution";
            terminal.Out.WriteLine($"{source.Name}: errors at t = {source.EndTime} against {reference}");
            Print(rows, shown, terminal.Out);
            results?.Write(ResultFiles.Convergence, stream => ConvergenceFile.Write(stream, rows));
            return ExitStatus.Done;
        });
        return command;
    }

    private static string[] Items(string list) => list.Trim('[', ']').Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);

    private static List<int> Counts(string list)
    {
        var counts = Items(list).Select(item => int.TryParse(item, out var count) ? count : 0).Distinct().Order().ToList();
        return counts is [> 0, ..] ? counts
            : throw new InputException($"--cells: '{list}' is not a list of whole numbers above 0. Write it like 20,40,80.");
    }

    private static List<string> Components(Case source, string? list)
    {
        var known = source.Law.Variables.ToDictionary(variable => variable.Name, variable => Measurements.Components(variable).ToList());
        var names = list is null ? source.Law.StateVariables.Select(variable => variable.Name) : Items(list);
        return [.. names.SelectMany(name => known.GetValueOrDefault(name)
            ?? (known.Values.Any(components => components.Contains(name)) ? [name] : throw Unknown(name)))];

        InputException Unknown(string name) =>
            new($"--variables: {source.Law.Name} has no variable '{name}'.{Spelling.Suggest(name, known.Keys)} "
                + $"It has {string.Join(", ", known.Keys)}.");
    }

    private static void Print(IReadOnlyList<ConvergenceRow> rows, List<string> variables, TextWriter output)
    {
        var table = new TextTable("variable", "cells", "L1 error", "order", "max error", "order", "seconds");
        foreach (var variable in variables)
        {
            foreach (var row in rows)
            {
                string Order(Func<Norm, double> norm) => row.Order(variable, norm) is { } order ? $"{order:0.00}" : "-";
                var error = row.Errors[variable];
                table.Add(variable, $"{row.Cells}", $"{error.L1:0.000e+00}", Order(norm => norm.L1),
                    $"{error.Linf:0.000e+00}", Order(norm => norm.Linf), $"{row.Seconds:0.000}");
            }
        }

        table.Write(output);
    }
}
