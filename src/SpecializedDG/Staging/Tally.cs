namespace SpecializedDG.Staging;

/// <summary>What one thread finds during a stage.</summary>
internal sealed class Tally(Arena arena, int lanes)
{
    /// <summary>The greatest wave speed along each of three axes, then the greatest rate of the plain sources.</summary>
    public const int Maxima = 4;

    /// <summary>Those, then the greatest speed along each axis at the nodes of the new state, then the strongest jump.</summary>
    public const int AllMaxima = Maxima + 4;

    private readonly Vectors maxima = arena.Vectors(AllMaxima);

    public Out<Greatest> SourceRate => (maxima + 3).As<Greatest>();

    public Out<Greatest> NodeSpeeds => (maxima + Maxima).As<Greatest>();

    public Vectors StrongestJump => maxima + (AllMaxima - 1);

    /// <summary>Whether any cell was flagged as troubled or broken.</summary>
    public bool Flagged { get; set; }

    public long Limited { get; set; }

    public long Fallback { get; set; }

    public Out<Greatest> Speed(int axis) => (maxima + axis).As<Greatest>();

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
