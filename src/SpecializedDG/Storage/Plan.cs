namespace SpecializedDG.Storage;

/// <summary>What is fixed before there is a mesh: the law, the scheme, their kernels, and the sizes that follow from them.</summary>
internal sealed class Plan
{
    public Plan(CompiledPlan compiled, Scheme scheme, bool hasGivenSteady, bool wideVectors)
    {
        (Law, Scheme) = (compiled.Law, compiled.Complete(scheme)!);
        (Kernels, Lanes) = compiled.Load(Scheme.Flux!, wideVectors);
        Block = Law.Equilibria.FirstOrDefault(block => block.Name == Scheme.Equilibrium);
        LimitedBlock = hasGivenSteady ? null : Block;
        VectorAxes = Law.AxesOf(Law.State);
        (Dimension, Components, FieldCount) = (Law.Dimension, VectorAxes.Length, Law.Fields.Count);
        Basis = Basis.For(Scheme, Dimension);
        (Evolving, IsModal) = (Basis.Coefficients * Components, Scheme.Space == Space.Modal);
        Adapts = !IsModal && Scheme is { Limiter: Limiter.Auto, Degree: > 0 } && Block is not { NeedsFlatFields: true };
        Dries = !IsModal && Law.Depth >= 0;

        // Code that is compiled after this reads the table of masks at a constant address.
        RuntimeHelpers.RunClassConstructor(typeof(Mask).TypeHandle);
    }

    public LawInfo Law { get; }

    public Scheme Scheme { get; }

    public KernelSet Kernels { get; }

    public Basis Basis { get; }

    /// <summary>The equilibrium block in use; null for ordinary DG.</summary>
    public EquilibriumInfo? Block { get; }

    /// <summary>The block whose variables the slope limiter works on. With a given steady state it works on the deviation.</summary>
    public EquilibriumInfo? LimitedBlock { get; }

    public bool IsModal { get; }

    /// <summary>Whether cells can run dry.</summary>
    public bool Dries { get; }

    public int Lanes { get; }

    public int Dimension { get; }

    public int Components { get; }

    public int FieldCount { get; }

    /// <summary>For each component of the state the axis it points along, or -1.</summary>
    public int[] VectorAxes { get; }

    /// <summary>The length of a trace: the state, then the fields.</summary>
    public int Record => Components + FieldCount;

    /// <summary>The number of results of a Projectors kernel.</summary>
    public int SplitLength => Law.Waves * (1 + (Components * Components));

    /// <summary>The number of results of the Sensitivity kernel.</summary>
    public int SensitivityLength => Components * (1 + Record);

    /// <summary>The values of a cell that evolve.</summary>
    public int Evolving { get; }

    /// <summary>Whether those are followed by the defect from which the next inversion of a modal cell starts.</summary>
    public bool InvertsCells => IsModal && Block is not null;

    /// <summary>
    /// Whether they are followed by the <see cref="CellMode"/> in which the cell takes its next stage. A block for flat fields keeps the
    /// slope limiter, since subcells would mix the two sides of the contacts that it is there to hold.
    /// </summary>
    public bool Adapts { get; }

    public bool LimitsSlopes => Scheme.Limiter != Limiter.None && Scheme.Degree > 0 && !Adapts;

    public int ValuesPerCell => InvertsCells ? 2 * Evolving : Adapts ? Evolving + 1 : Evolving;
}
