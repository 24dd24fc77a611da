using SpecializedDG.Handwritten.Benchmark;

namespace SpecializedDG.Cli.Commands;

internal static class BenchCommand
{
    // The fewest that give a median and quartiles of their own.
    private const int DefaultRounds = 5;

    public static Command Create(Terminal terminal)
    {
        var models = ValueOptions.Words("--model", "The models to measure. Default: the first.", BenchCase.Models);
        var spaces = ValueOptions.Words("--space", "The spaces to measure. Default: collocated.", ValueOptions.Spaces.Keys);
        var dimensions = ValueOptions.Numbers("--dimension", "The dimensions to measure. Default: 1,2,3, or 2 with --cells.", 1, 3);
        var degrees = ValueOptions.Numbers("--degree", "The degrees to measure. Default: 1,2,3.", 0, Scheme.MaxDegree);
        var cells = ValueOptions.Number("--cells", "Cells along each axis. Default: as many as keep the run short.", 1, 1_000_000);
        var rounds = ValueOptions.Number("--rounds", $"Timings of each kernel. Default: {DefaultRounds}.", 3, 1000);
        var threads = CaseOptions.Threads();
        threads.Description = "Also times the generated kernels on this many threads.";
        var flat = ValueOptions.Plain<bool>("--flat", "Makes the field flat, which leaves nothing to balance.");
        var limiter = ValueOptions.Word("--limiter", "The limiter of the generated solvers. Default: none.", ["auto", "none"]);
        var alone = ValueOptions.Plain<bool>("--no-rivals", "Times the generated kernels alone.");
        var json = ValueOptions.Plain<string>("--json", "Writes JSON to a file, or with no file prints it in place of the table.", "FILE");
        json.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command("bench", "Times generated against hand-written kernels.")
        {
            models, spaces, dimensions, degrees, cells, rounds, threads, flat, limiter, alone, json,
        };
        command.SetAction(parsed =>
        {
            var plan = new BenchPlan(
                parsed.GetValue(models) ?? [],
                [.. (parsed.GetValue(spaces) ?? []).Select(name => ValueOptions.Spaces[name])],
                parsed.GetValue(dimensions) ?? [],
                parsed.GetValue(degrees) ?? [],
                parsed.GetValue(cells));
            var options = new SolverOptions { Threads = parsed.GetValue(threads) ?? 1 };
            var (rivals, file) = (!parsed.GetValue(alone), parsed.GetValue(json));
            var (isFlat, limiting) = (parsed.GetValue(flat), parsed.GetValue(limiter) == "auto" ? Limiter.Auto : Limiter.None);
            BenchCase[] cases = [.. plan.Cases().Select(row => row with { Flat = isFlat, Limiter = limiting })];
            Refuse(cases, contenders: (options.Threads > 1 ? 2 : 1) + (rivals ? 2 : 0), file, terminal);

            var report = new BenchReport(Machine.VectorBits(options), parsed.GetValue(rounds) ?? DefaultRounds, isFlat, limiting);
            for (var i = 0; i < cases.Length; i++)
            {
                terminal.Error.WriteLine($"[{i + 1}/{cases.Length}] {cases[i]}");
                report.Add(cases[i], Contest.Run(cases[i], options, rivals, report.Rounds));
            }

            terminal.Out.Write(parsed.GetResult(json) is not null && file is null ? report.Json() : report.Table());
            if (file is not null)
            {
                File.WriteAllText(file, report.Json());
            }

            return ExitStatus.Done;
        });
        return command;
    }

    private static void Refuse(BenchCase[] cases, int contenders, string? file, Terminal terminal)
    {
        if (terminal.Ranks.Size > 1)
        {
            throw new InputException("sdg bench measures one process. Run it without the MPI launcher.");
        }

        if (cases.Length == 0)
        {
            throw new InputException("The modal space exists in 1D and 2D only. Choose another --space or --dimension.");
        }

        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (cases.FirstOrDefault(benchCase => contenders * benchCase.Bytes > available) is { } large)
        {
            throw new InputException($"--cells: {large} needs about {contenders * large.Bytes / 1e9:0} GB, "
                + $"and this machine has {available / 1e9:0} GB. Choose fewer cells.");
        }

        if (file is not null && (string.IsNullOrWhiteSpace(file) || Directory.Exists(file)
            || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(file)))))
        {
            throw new InputException($"--json: '{file}' cannot be written. Name a file in a folder that exists.");
        }
    }
}
