using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Sharing;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG;

/// <summary>What stays fixed during a run and is shared by all its parts: the kernels, the sizes, the grid and the fields.</summary>
internal sealed unsafe class Discretisation
{
    private readonly Arena arena;
    private readonly double* masks;

    public Discretisation(CompiledPlan plan, Problem problem, Scheme scheme, SolverOptions options)
    {
        (Plan, Law, Problem, Scheme) = (plan, plan.Law, problem, scheme);
        (Kernels, Lanes) = plan.Load(options.WideVectors);
        Block = Law.Equilibria.FirstOrDefault(block => block.Name == scheme.Equilibrium);
        VectorAxes = Law.AxesOf(Law.State);
        (Dimension, Components, FieldCount) = (Law.Dimension, VectorAxes.Length, Law.Fields.Count);
        Basis = Basis.For(scheme, Dimension);
        Grid = new Grid(problem.Mesh, Partition.Of(problem, options.Communicator.Rank, options.Communicator.Size), Lanes, options.Communicator.Rank);
        Adjacency = new Adjacency(Grid);
        Fields = new PackArray(Grid, Basis.FieldSlots * FieldCount);
        Steady = problem.Steady is null ? null : new GivenSteady(Grid, Basis.FieldSlots * Components, Evolving, Adapts);
        Initial = new PackArray(Grid, ValuesPerCell, clear: false);
        Sloped = new byte[Grid.PackCount];
        arena = new Arena(Lanes);
        Numbers = arena.Numbers(Uniforms.Magnitudes + Components);
        new Span<double>(Numbers + Uniforms.SpeedLimit, 3).Fill(double.PositiveInfinity);
        masks = arena.Vectors(1 << Lanes);
        for (var i = 0; i < Lanes << Lanes; i++)
        {
            ((long*)masks)[i] = -(((i / Lanes) >> (i % Lanes)) & 1);
        }

        Numbers[Uniforms.Spacing] = problem.Mesh.Axes[0].Spacing;
        for (var axis = 0; axis < Dimension; axis++)
        {
            Numbers[Uniforms.Aspect + axis] = problem.Mesh.Axes[0].Spacing / problem.Mesh.Axes[axis].Spacing;
        }
    }

    public CompiledPlan Plan { get; }

    public LawInfo Law { get; }

    public Problem Problem { get; }

    public Scheme Scheme { get; }

    /// <summary>The equilibrium block in use; null for ordinary DG.</summary>
    public EquilibriumInfo? Block { get; }

    public KernelTable Kernels { get; }

    public int Lanes { get; }

    public int Dimension { get; }

    public int Components { get; }

    public int FieldCount { get; }

    /// <summary>The length of a trace: the state, then the fields.</summary>
    public int Record => Components + FieldCount;

    /// <summary>The numbers in one state of a whole pack.</summary>
    public int StateRun => Components * Lanes;

    /// <summary>The number of results of a Projectors kernel.</summary>
    public int SplitLength => Law.Waves * (1 + (Components * Components));

    public int FieldRun => FieldCount * Lanes;

    /// <summary>For each component of the state the axis it points along, or -1.</summary>
    public int[] VectorAxes { get; }

    public Basis Basis { get; }

    public Grid Grid { get; }

    public Adjacency Adjacency { get; }

    /// <summary>The values of a cell that evolve.</summary>
    public int Evolving => Basis.Coefficients * Components;

    /// <summary>Whether those are followed by the defect from which the next <see cref="CellInversion"/> starts.</summary>
    public bool InvertsCells => Scheme.Space == Space.Modal && Block is not null;

    /// <summary>
    /// Whether they are followed by the <see cref="CellMode"/> in which the cell takes its next stage. A block for flat fields keeps the
    /// slope limiter, since subcells would mix the two sides of the contacts that it is there to hold.
    /// </summary>
    public bool Adapts => Scheme is { Space: Space.Collocated, Limiter: Limiter.Auto, Degree: > 0 } && Block is not { NeedsFlatFields: true };

    public int ValuesPerCell => InvertsCells ? 2 * Evolving : Adapts ? Evolving + 1 : Evolving;

    /// <summary>Whether cells can run dry.</summary>
    public bool Dries => Law.Depth >= 0 && Scheme.Space == Space.Collocated;

    public PackArray Fields { get; }

    /// <summary>The state at time 0.</summary>
    public PackArray Initial { get; }

    public GivenSteady? Steady { get; }

    /// <summary>The block whose variables the slope limiter works on. With a given steady state it works on the deviation from that.</summary>
    public EquilibriumInfo? LimitedBlock => Steady is null ? Block : null;

    /// <summary>For each pack, a bit for each axis along which a field that shapes the flow varies within a cell.</summary>
    public byte[] Sloped { get; }

    /// <summary>Whether there are plain sources that do not vanish.</summary>
    public bool HasSources { get; set; }

    /// <summary>
    /// The least size of each component. A law that keeps nothing positive may pass through 0, and takes this from its initial data.
    /// </summary>
    public double[] LeastSizes { get; set; } = [];

    /// <summary>The block laid out in <see cref="Uniforms"/>.</summary>
    public double* Numbers { get; }

    /// <summary>A vector with all bits set in the given lanes and none in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Mask(int lanes) => masks + (lanes * Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lane Lane(double* run, int lane) => new(run + lane, Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strip Strip(double* run, int firstLane) => new(run + firstLane, Lanes);

    public void Copy(double* source, double* target, int vectors) =>
        new ReadOnlySpan<double>(source, vectors * Lanes).CopyTo(new Span<double>(target, vectors * Lanes));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyLanes(double* source, double* target, int vectors, int lanes)
    {
        foreach (var lane in Storage.Strip.Covering(lanes))
        {
            var (chosen, from, to) = (Strip(Mask(lanes), lane)[0], Strip(source, lane), Strip(target, lane));
            for (var i = 0; i < vectors; i++)
            {
                to[i] = Vector.ConditionalSelect(chosen, from[i], to[i]);
            }
        }
    }

    /// <summary>The lanes in which all waves run the same way, given their speeds.</summary>
    public int SupersonicLanes(double* speeds) => LanesFrom(speeds, 0) | ~LanesFrom(speeds + ((Law.Waves - 1) * Lanes), 0);

    /// <summary>The lanes of a vector that are at least the given value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LanesFrom(double* vector, double least)
    {
        var lanes = 0;
        for (var lane = 0; lane < Lanes; lane += Vector<double>.Count)
        {
            lanes |= Storage.Strip.Bits(Storage.Strip.AtMost(Vector.Create(least), Vector.Load(vector + lane))) << lane;
        }

        return lanes;
    }
}
