using static System.Numerics.Vector;
using static SpecializedDG.Memory.Strip;

namespace SpecializedDG.Limiting;

/// <summary>
/// What the limiter knows of a cell, for the state, the equilibrium variables and the fields alike: the mean and, along each axis,
/// the values on both faces and the slope. Only packs near trouble are ever filled.
/// </summary>
internal sealed class Profiles(Plan plan, Grid grid)
{
    /// <summary>The cell's equilibrium variables are not known, apart from their mean.</summary>
    public const double StateOnly = 1;

    /// <summary>The cell is a shore, which is neither limited nor compared with.</summary>
    public const double Shore = 2;

    private readonly PackArray values =
        new(grid, ((1 + (3 * plan.Dimension)) * (plan.Components + plan.Record)) + 1, clear: false, margin: 1);

    public Weights FromCoefficients { get; } = Weights.Stack([plan.Basis.Mean, .. Enumerable.Range(0, plan.Dimension)
        .SelectMany(axis => new[] { plan.Basis.OnSide(2 * axis), plan.Basis.OnSide((2 * axis) + 1), plan.Basis.Along(axis, 1) })]);

    public int Rows => FromCoefficients.Rows;

    public static int FaceRow(int axis, int side) => 1 + (3 * axis) + side;

    /// <summary>The row of the change from the centre to the upper face that the linear part makes.</summary>
    public static int SlopeRow(int axis) => 3 + (3 * axis);

    public Vectors Of(int pack, bool variables) => values.Pack(pack) + (variables ? Rows * plan.Components : 0);

    public Vectors Fields(int pack) => values.Pack(pack) + (2 * Rows * plan.Components);

    public Vectors Kinds(int pack) => Fields(pack) + (Rows * plan.FieldCount);

    /// <summary>The call of a pointwise kernel on the means of a pack.</summary>
    public MapCall AtMean(int pack, Vectors results) =>
        new(Of(pack, variables: false).As<State>(), Fields(pack).As<Fields>(), results.As<Results>());

    /// <summary>The way to the cells beyond a side of a strip.</summary>
    [MethodImpl(Inline)]
    public Neighbours Beside(int lane, int side)
    {
        var (sign, packLength) = (side % 2 == 0 ? -1 : 1, (long)values.Values * plan.Lanes);
        var outermost = side == 0 ? 0 : plan.Lanes - 1;
        return side >= 2
            ? new Neighbours(lane + (sign * packLength * grid.PackStride[side / 2]), 0, V.Zero)
            : new Neighbours(lane + sign, (sign * packLength) + (plan.Lanes - 1 - outermost), Mask.Strip(1 << outermost, lane));
    }

    /// <summary>Along x the neighbour of a pack's outermost cell lies in another pack, and is read by itself.</summary>
    public readonly struct Neighbours(long step, long across, V outermost)
    {
        /// <summary>Given one vector of a pack's profiles, the neighbours' values.</summary>
        [MethodImpl(Inline)]
        public V Of(Vectors vector) =>
            ConditionalSelect(outermost, Create((vector.Address + across).Number), (vector.Address + step).Vector);
    }
}
