namespace SpecializedDG.Cases.Checkpoints;

/// <summary>Decides whether a run continues from the checkpoint in its folder, may replace it, or must be refused.</summary>
internal static class Restart
{
    private const int LongestValue = 60;

    /// <summary>These choose the steps to come, and leave the meaning of the stored state alone.</summary>
    private static readonly string[] MayChange = ["scheme.cfl", CaseIdentity.IntegratorKey];

    /// <summary>Returns the checkpoint to continue from, or null for a new run. Every rank must call it.</summary>
    public static Checkpoint? Choose(Case source, RunOptions options)
    {
        var ranks = options.Solver.Communicator;
        var path = Path.Combine(options.Folder, ResultFiles.Checkpoint);
        var checkpoint = ranks.Rank == 0 ? Decide(source, options, path) : null;
        if (!TimeLoop.AnyRank(ranks, checkpoint is not null))
        {
            return null;
        }

        checkpoint ??= Checkpoint.Open(path, verify: false);
        RankAgreement.RequireSameCheckpoint(checkpoint.Header, path, ranks);
        return checkpoint;
    }

    /// <summary>
    /// The case as it continues: it keeps the checkpoint's block, flux and integrator over today's defaults. Water that stood on
    /// sampled terrain goes on over that, since it would slosh on the averaged one.
    /// </summary>
    public static Case Continued(Case source, Checkpoint? checkpoint)
    {
        if (checkpoint?.Header.Identity is not { } saved)
        {
            return source;
        }

        if (!saved.ContainsKey(CaseIdentity.AveragingKey) && source.Identity.ContainsKey(CaseIdentity.AveragingKey))
        {
            source = CaseReader.Read(source.Path, source.Overrides, share: 0, averages: false);
        }

        return source.Preferring(saved.GetValueOrDefault(CaseIdentity.EquilibriumKey), saved.GetValueOrDefault(CaseIdentity.FluxKey),
            saved.GetValueOrDefault(CaseIdentity.IntegratorKey));
    }

    private static Checkpoint? Decide(Case source, RunOptions options, string path)
    {
        if (!File.Exists(path))
        {
            return options.Resume && !options.Force
                ? throw new InputException($"{path}: there is no checkpoint to resume from. "
                    + "Name the run's folder with --out, or leave out --resume to start anew.")
                : null;
        }

        if (!options.Resume)
        {
            return !options.Force && Checkpoint.Open(path, verify: false).Header is { IsFinished: false } header
                ? throw new InputException($"{path}: holds an unfinished run, at t = {header.Progress.Time:G6}. "
                    + "Continue it with --resume, discard it with --force, or choose another folder with --out.")
                : null;
        }

        var checkpoint = Checkpoint.Open(path, verify: true);
        var time = checkpoint.Header.Progress.Time;
        RequireSameCase(Continued(source, checkpoint), checkpoint.Header, path, options);
        if (new Schedule(source.Output, source.EndTime).IsPastEnd(time))
        {
            throw new InputException($"{source.Path}: time.end: {source.EndTime} lies before t = {time} of {path}. "
                + "Give a later end, or leave out --resume to start anew.");
        }

        options.Notice?.Invoke($"Resuming from t = {time:G6}, step {checkpoint.Header.Progress.Steps}.");
        return checkpoint;
    }

    private static void RequireSameCase(Case source, CheckpointHeader header, string path, RunOptions options)
    {
        var (then, now) = (header.Identity, CheckpointHeader.IdentityOf(source, header.EndTime));
        string Describe(string key) => $"{key} was {Show(then.GetValueOrDefault(key))} and is now {Show(now.GetValueOrDefault(key))}";

        // A parameter that the model has gained or lost matters only if it changes the physics.
        bool Counts(string key) =>
            !key.StartsWith("parameters.", StringComparison.Ordinal) || (then.ContainsKey(key) && now.ContainsKey(key));
        var changed = then.Keys.Union(now.Keys)
            .Where(key => then.GetValueOrDefault(key) != now.GetValueOrDefault(key) && Counts(key)).ToList();
        var difference = changed.Except(MayChange).Any() ? string.Join("; ", changed.Except(MayChange).Select(Describe))
            : header.Physics.DifferenceFrom(source);
        if (difference is not null)
        {
            throw new InputException($"{path}: belongs to another case than {source.Path}: {difference}. "
                + "Undo that, or start a new run in another folder with --out.");
        }

        changed.ForEach(key => options.Warning?.Invoke($"{source.Path}: {Describe(key)}."));
    }

    private static string Show(string? value) =>
        value is null ? "not set" : value.Length > LongestValue ? value[..LongestValue] + "..." : value;
}
