namespace SpecializedDG.Staging;

/// <summary>One Runge-Kutta stage: Target = Base + weight × (Source − Base + step × rate(Source)). The solver reuses it.</summary>
internal sealed class Stage(PackArray state, UniformBlock uniforms, Ledger ledger)
{
    public UniformBlock Uniforms => uniforms;

    public Ledger Ledger => ledger;

    public PackArray Source { get; set; } = state;

    public PackArray Base { get; set; } = state;

    public PackArray Target { get; set; } = state;

    /// <summary>Whether the source is the given steady state, whose rate becomes the target. The mesh then has no outside.</summary>
    public bool RecordsSteady { get; set; }

    /// <summary>Whether to look for states that are not admissible.</summary>
    public bool Examines { get; set; }

    /// <summary>
    /// Whether traces that come from equilibrium variables give way to those of the state. Across an extreme jump,
    /// they can carry off more than a cell holds, however short the step.
    /// </summary>
    public bool Cautious { get; set; }

    /// <summary>Whether cells may leave subcells. They do so at the end of a step alone, since the test is dear.</summary>
    public bool Releases { get; set; } = true;

    /// <summary>Whether faces look for jumps in the state.</summary>
    public bool Watches { get; init; }

    /// <summary>Whether the sweep has anything to note in <see cref="Troubled"/> or <see cref="Broken"/>.</summary>
    public bool Flags => Examines || Watches;

    /// <summary>For each pack, the lanes for the slope limiter to look at or, where cells adapt, those that were in subcells.</summary>
    public byte[] Troubled { get; } = new byte[state.Dry.Length];

    /// <summary>For each pack, the lanes whose new state is not admissible.</summary>
    public byte[] Broken { get; } = new byte[state.Dry.Length];
}
