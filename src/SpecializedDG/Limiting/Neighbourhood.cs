using static System.Numerics.Vector;
using static SpecializedDG.Memory.Strip;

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
internal sealed class Neighbourhood(Plan plan, Grid grid, Profiles profiles, Arena arena, bool variables)
{
    private const int Changes = (int)Change.Slope + 1;

    private readonly int[] vectorAxes = variables && plan.LimitedBlock is { } block ? plan.Law.AxesOf(block.Variables) : plan.VectorAxes;
    private readonly int width = plan.Components, walls = grid.Sides(side => side == Boundary.Wall);
    private readonly Vectors changes = arena.Vectors(plan.Dimension * Changes * plan.Components);
    private readonly Vectors present = arena.Vectors(2 * plan.Dimension), measures = arena.Vectors(3);

    public bool OfVariables => variables;

    /// <summary>The sizes that changes are measured against, for the owner to fill, with room for the results of Sensitivity.</summary>
    public Vectors Sizes { get; } = arena.Vectors(plan.SensitivityLength);

    [MethodImpl(Inline)]
    public Strip Of(int lane, int axis, Change change, int end = 0) =>
        changes.Strip(lane).From(((axis * Changes) + (int)change + end) * width);

    /// <summary>The cells that have a neighbour, or a mirror image, on a side.</summary>
    [MethodImpl(Inline)]
    public V Present(int lane, int side) => present.Strip(lane)[side];

    /// <summary>Relative to the sizes, the greatest deviation, jump, and change over a cell's length here or next door.</summary>
    [MethodImpl(Inline)]
    public (V Deviation, V Jump, V Variation) Greatest(int lane)
    {
        var found = measures.Strip(lane);
        return (found[0], found[1], found[2]);
    }

    /// <summary>Relative to the sizes: how far the slopes and the means of the three cells disagree on h² u'' / 2.</summary>
    [MethodImpl(Hot)]
    public V Bend(int lane)
    {
        var bend = V.Zero;
        for (var i = 0; i < plan.Dimension * width; i++)
        {
            var (axis, c) = Math.DivRem(i, width);
            V Value(Change change, int end) => Of(lane, axis, change, end)[c];
            var lower = Value(Change.Slope, 0) - Value(Change.NeighbourSlope, 0);
            var upper = Value(Change.NeighbourSlope, 1) - Value(Change.Slope, 0);
            var means = 0.5 * (Value(Change.Difference, 1) - Value(Change.Difference, 0));
            bend = MaxNative(bend, Per(Sizes.Strip(lane)[c]) * Greater(lower - upper, Greater(lower - means, upper - means)));
        }

        return bend;
    }

    [MethodImpl(Hot)]
    public void Gather(int pack, int lanes)
    {
        foreach (var lane in Covering(lanes))
        {
            for (var side = 0; side < 2 * plan.Dimension; side++)
            {
                GatherSide(pack, lane, side);
            }

            StandInForMissing(lane);
            Measure(lane);
        }
    }

    [MethodImpl(Hot)]
    private void GatherSide(int pack, int lane, int side)
    {
        var (axis, end, sign) = (side / 2, side % 2, side % 2 == 0 ? -1.0 : 1.0);
        var edge = Mask.Strip(grid.Adjacency.Ends(pack, side), lane);
        var next = profiles.Beside(lane, side);
        var inner = AndNot(Below(next.Of(profiles.Kinds(pack)), Create(Profiles.Shore)), edge);
        var wall = (walls >> side & 1) != 0 ? edge : V.Zero;
        present.Strip(lane)[side] = inner | wall;
        var (face, otherFace) = (Profiles.FaceRow(axis, end) * width, Profiles.FaceRow(axis, 1 - end) * width);
        var (slope, profile) = (Profiles.SlopeRow(axis) * width, profiles.Of(pack, variables));
        Strip deviations = Of(lane, axis, Change.Deviation, end), differences = Of(lane, axis, Change.Difference, end);
        Strip jumps = Of(lane, axis, Change.Jump, end), slopesBeside = Of(lane, axis, Change.NeighbourSlope, end);
        for (var c = 0; c < width; c++, profile += 1)
        {
            // Beyond a wall lies the cell's mirror image.
            var mirror = vectorAxes[c] == axis ? ConditionalSelect(wall, -V.One, V.One) : V.One;
            V mean = profile.Strip(lane)[0], onFace = profile.Strip(lane)[face], ownSlope = profile.Strip(lane)[slope];
            deviations[c] = sign * (onFace - mean);
            differences[c] = sign * (ConditionalSelect(inner, next.Of(profile), mirror * mean) - mean);
            jumps[c] = ConditionalSelect(inner, next.Of(profile + otherFace), mirror * onFace) - onFace;
            slopesBeside[c] = ConditionalSelect(inner, next.Of(profile + slope), ConditionalSelect(edge, -mirror, V.One) * ownSlope);
            Of(lane, axis, Change.Slope)[c] = ownSlope;
        }
    }

    // With no neighbour on one side the other side stands for both, and with none at all the cell's own slope does.
    [MethodImpl(Hot)]
    private void StandInForMissing(int lane)
    {
        for (var side = 0; side < 2 * plan.Dimension; side++)
        {
            var (axis, end, here) = (side / 2, side % 2, Present(lane, side));
            for (var c = 0; c < width && Bits(~here) != 0; c++)
            {
                ref var difference = ref Of(lane, axis, Change.Difference, end)[c];
                var (opposite, slope) = (Of(lane, axis, Change.Difference, 1 - end)[c], Of(lane, axis, Change.Slope)[c]);
                difference = ConditionalSelect(here, difference, ConditionalSelect(Present(lane, side ^ 1), opposite, 2 * slope));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Measure(int lane)
    {
        V deviation = default, jump = default, variation = default;
        for (var c = 0; c < width; c++)
        {
            var inverse = Per(Sizes.Strip(lane)[c]);
            for (var axis = 0; axis < plan.Dimension; axis++)
            {
                var all = Of(lane, axis, 0).From(c);
                var deviations = Either(all, Change.Deviation);
                var around = MaxNative(Either(all, Change.Difference), 2 * Either(all, Change.NeighbourSlope));
                (deviation, variation) = (MaxNative(deviation, inverse * deviations), MaxNative(variation, inverse * around));
                jump = MaxNative(jump, inverse * Either(all, Change.Jump));
            }
        }

        var found = measures.Strip(lane);
        (found[0], found[1], found[2]) = (deviation, jump, MaxNative(deviation, variation));
    }

    [MethodImpl(Inline)]
    private V Either(Strip all, Change change) => Greater(all[(int)change * width], all[((int)change + 1) * width]);
}
