using System.Runtime.CompilerServices;
using SpecializedDG.Storage;
using static System.Numerics.Vector;
using static SpecializedDG.Storage.Strip;
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Limiting;

/// <summary>The changes that are split into waves. All but the slope come in pairs: on the lower side and on the upper.</summary>
internal enum Change
{
    /// <summary>Between the cell's mean and its face, in the direction of the axis.</summary>
    Deviation = 0,

    /// <summary>Between the means of the cell and its neighbour, in the direction of the axis.</summary>
    Difference = 2,

    Jump = 4,
    NeighbourSlope = 6,
    Slope = 8,
}

/// <summary>How the state, or the equilibrium variables, change within the cells of a pack and from them to their neighbours.</summary>
internal sealed unsafe class Neighbourhood
{
    private const int Changes = (int)Change.Slope + 1;

    private readonly Discretisation d;
    private readonly Profiles profiles;
    private readonly Arena arena;
    private readonly int[] vectorAxes;
    private readonly int width, walls;
    private readonly double* changes, present, measures;

    public Neighbourhood(Discretisation d, Profiles profiles, bool variables)
    {
        (this.d, this.profiles, OfVariables, arena, width) = (d, profiles, variables, new Arena(d.Lanes), d.Components);
        vectorAxes = variables && d.LimitedBlock is { } block ? d.Law.AxesOf(block.Variables) : d.VectorAxes;
        walls = d.Problem.Boundaries.Select((boundary, side) => boundary.Kind == BoundaryKind.Wall ? 1 << side : 0).Sum();
        changes = arena.Vectors(d.Dimension * Changes * width);
        present = arena.Vectors(2 * d.Dimension);
        measures = arena.Vectors(3);
        Sizes = arena.Vectors(width * (1 + d.Record));
    }

    public bool OfVariables { get; }

    /// <summary>The sizes that changes are measured against, for the owner to fill. There is room for the results of a Sensitivity kernel.</summary>
    public double* Sizes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strip Of(int lane, int axis, Change change, int end = 0) => d.Strip(changes, lane).From(((axis * Changes) + (int)change + end) * width);

    /// <summary>The cells that have a neighbour, or a mirror image, on a side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Present(int lane, int side) => d.Strip(present, lane)[side];

    /// <summary>Relative to the sizes: the greatest deviation, the greatest jump, and the greatest change over the length of a cell here or next door.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (V Deviation, V Jump, V Variation) Greatest(int lane)
    {
        var found = d.Strip(measures, lane);
        return (found[0], found[1], found[2]);
    }

    /// <summary>Relative to the sizes: how far the slopes and the means of the three cells disagree on h² u'' / 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public V Bend(int lane)
    {
        var bend = V.Zero;
        for (var i = 0; i < d.Dimension * width; i++)
        {
            var (axis, c) = Math.DivRem(i, width);
            V Value(Change change, int end) => Of(lane, axis, change, end)[c];
            V lower = Value(Change.Slope, 0) - Value(Change.NeighbourSlope, 0), upper = Value(Change.NeighbourSlope, 1) - Value(Change.Slope, 0);
            var means = 0.5 * (Value(Change.Difference, 1) - Value(Change.Difference, 0));
            bend = MaxNative(bend, Per(d.Strip(Sizes, lane)[c]) * Greater(lower - upper, Greater(lower - means, upper - means)));
        }

        return bend;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int pack, int lanes)
    {
        foreach (var lane in Covering(lanes))
        {
            for (var side = 0; side < 2 * d.Dimension; side++)
            {
                GatherSide(pack, lane, side);
            }

            StandInForMissing(lane);
            Measure(lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherSide(int pack, int lane, int side)
    {
        var (axis, end, sign) = (side / 2, side % 2, side % 2 == 0 ? -1.0 : 1.0);
        var edge = d.Strip(d.Mask(d.Grid.Touching(pack, side)), lane)[0];
        var next = profiles.Beside(lane, side);
        var inner = AndNot(Below(next.Of(profiles.Kinds(pack)), Create(Profiles.Shore)), edge);
        var wall = (walls >> side & 1) != 0 ? edge : V.Zero;
        d.Strip(present, lane)[side] = inner | wall;
        int lanes = d.Lanes, run = d.StateRun, face = Profiles.FaceRow(axis, end) * run, otherFace = Profiles.FaceRow(axis, 1 - end) * run, slope = Profiles.SlopeRow(axis) * run;
        var profile = profiles.Of(pack, OfVariables);
        var results = changes + (axis * Changes * run) + lane;
        for (var c = 0; c < width; c++, profile += lanes, results += lanes)
        {
            // Beyond a wall lies the cell's mirror image.
            var mirror = vectorAxes[c] == axis ? ConditionalSelect(wall, -V.One, V.One) : V.One;
            V mean = Load(profile + lane), onFace = Load(profile + face + lane), ownSlope = Load(profile + slope + lane);
            var pairs = new Strip(results + (end * run), run);
            pairs[(int)Change.Deviation] = sign * (onFace - mean);
            pairs[(int)Change.Difference] = sign * (ConditionalSelect(inner, next.Of(profile), mirror * mean) - mean);
            pairs[(int)Change.Jump] = ConditionalSelect(inner, next.Of(profile + otherFace), mirror * onFace) - onFace;
            pairs[(int)Change.NeighbourSlope] = ConditionalSelect(inner, next.Of(profile + slope), ConditionalSelect(edge, -mirror, V.One) * ownSlope);
            ownSlope.Store(results + ((int)Change.Slope * run));
        }
    }

    // With no neighbour on one side the other side stands for both, and with none at all the cell's own slope does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StandInForMissing(int lane)
    {
        for (var side = 0; side < 2 * d.Dimension; side++)
        {
            var (axis, end, here) = (side / 2, side % 2, Present(lane, side));
            for (var c = 0; c < width && Bits(~here) != 0; c++)
            {
                ref var difference = ref Of(lane, axis, Change.Difference, end)[c];
                var standIn = ConditionalSelect(Present(lane, side ^ 1), Of(lane, axis, Change.Difference, 1 - end)[c], 2 * Of(lane, axis, Change.Slope)[c]);
                difference = ConditionalSelect(here, difference, standIn);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(int lane)
    {
        V deviation = default, jump = default, variation = default;
        for (var c = 0; c < width; c++)
        {
            var inverse = Per(d.Strip(Sizes, lane)[c]);
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                var all = Of(lane, axis, 0).From(c);
                V deviations = Either(all, Change.Deviation), around = MaxNative(Either(all, Change.Difference), 2 * Either(all, Change.NeighbourSlope));
                (deviation, jump, variation) = (MaxNative(deviation, inverse * deviations), MaxNative(jump, inverse * Either(all, Change.Jump)), MaxNative(variation, inverse * around));
            }
        }

        var found = d.Strip(measures, lane);
        (found[0], found[1], found[2]) = (deviation, jump, MaxNative(deviation, variation));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V Either(Strip all, Change change) => Greater(all[(int)change * width], all[((int)change + 1) * width]);
}
