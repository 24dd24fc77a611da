namespace SpecializedDG.Staging;

/// <summary>What one thread finds during a stage.</summary>
internal sealed class Tally(Arena arena, int lanes, bool cellsDiffer)
{
    /// <summary>
    /// The greatest wave speed along each of three axes, then the greatest rate of the plain sources. If cells differ, there follow
    /// the speeds that would cross each axis' narrowest cell as soon as any cell is crossed.
    /// </summary>
    public const int Maxima = 7;

    public const int SourceRateAt = 3, HasteAt = 4;

    /// <summary>Those, then the greatest speed along each axis at the nodes of the new state, then the strongest jump.</summary>
    public const int AllMaxima = Maxima + 4;

    private readonly Vectors maxima = arena.Vectors(AllMaxima + 3);
    private readonly int speedsAt = cellsDiffer ? AllMaxima : 0;

    public Out<Greatest> SourceRate => (maxima + SourceRateAt).As<Greatest>();

    public Out<Greatest> NodeSpeeds => (maxima + Maxima).As<Greatest>();

    public Vectors StrongestJump => maxima + (AllMaxima - 1);

    /// <summary>Whether any cell was flagged as troubled or broken.</summary>
    public bool Flagged { get; set; }

    public long Limited { get; set; }

    public long Fallback { get; set; }

    public Out<Greatest> Speed(int axis) => (maxima + (speedsAt + axis)).As<Greatest>();

    /// <summary>If cells differ, this must follow the kernels that raise <see cref="Speed"/> for a pack.</summary>
    [MethodImpl(Inline)]
    public void Weigh(Metric? metric, int pack, int axis)
    {
        for (var lane = 0; metric is not null && lane < lanes; lane += V.Count)
        {
            var own = maxima.Strip(lane).From(axis);
            own[0] = Vector.MaxNative(own[AllMaxima], own[0]);
            own[HasteAt] = Vector.MaxNative(own[AllMaxima] * metric.Haste(pack, axis).Strip(lane)[0], own[HasteAt]);
            own[AllMaxima] = V.Zero;
        }
    }

    /// <summary>Raises the given maxima to this thread's, and starts afresh.</summary>
    public void DrainInto(Span<double> overall)
    {
        for (var i = 0; i < AllMaxima * lanes; i++)
        {
            // A speed that is not finite comes from a state that the step's examination rejects.
            overall[i / lanes] = double.IsFinite(maxima[i]) ? Math.Max(overall[i / lanes], maxima[i]) : overall[i / lanes];
            maxima[i] = 0;
        }
    }
}
