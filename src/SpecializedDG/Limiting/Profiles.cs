using System.Runtime.CompilerServices;
using SpecializedDG.Storage;
using static System.Numerics.Vector;
using static SpecializedDG.Storage.Strip;
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Limiting;

/// <summary>
/// What the limiter knows of a cell, for the state, the equilibrium variables and the fields alike: the mean and, along each axis,
/// the values on both faces and the slope. Only packs near trouble are ever filled.
/// </summary>
internal sealed unsafe class Profiles
{
    /// <summary>The cell's equilibrium variables are not known, apart from their mean.</summary>
    public const double StateOnly = 1;

    /// <summary>The cell is a shore, which is neither limited nor compared with.</summary>
    public const double Shore = 2;

    private readonly Discretisation d;
    private readonly PackArray values;

    public Profiles(Discretisation d)
    {
        this.d = d;
        var axes = Enumerable.Range(0, d.Dimension).SelectMany(axis => new[] { d.Basis.OnSide(2 * axis), d.Basis.OnSide((2 * axis) + 1), d.Basis.Along(axis, 1) });
        FromCoefficients = Weights.Stack([d.Basis.Mean, .. axes]);
        values = new PackArray(d.Grid, (Rows * (d.Components + d.Record)) + 1, clear: false, margin: 1);
    }

    public Weights FromCoefficients { get; }

    public int Rows => 1 + (3 * d.Dimension);

    public static int FaceRow(int axis, int side) => 1 + (3 * axis) + side;

    /// <summary>The row of the change from the centre to the upper face that the linear part makes.</summary>
    public static int SlopeRow(int axis) => 3 + (3 * axis);

    public double* Of(int pack, bool variables) => values.Pack(pack) + (variables ? Rows * d.StateRun : 0);

    public double* Fields(int pack) => values.Pack(pack) + (2 * Rows * d.StateRun);

    public double* Kinds(int pack) => Fields(pack) + (Rows * d.FieldRun);

    /// <summary>The way to the cells beyond a side of a strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Neighbours Beside(int lane, int side)
    {
        var (sign, packLength) = (side % 2 == 0 ? -1 : 1, (long)values.Values * d.Lanes);
        var outermost = side == 0 ? 0 : d.Lanes - 1;
        return side >= 2
            ? new Neighbours(lane + (sign * packLength * d.Grid.PackStride[side / 2]), 0, V.Zero)
            : new Neighbours(lane + sign, (sign * packLength) + (d.Lanes - 1 - outermost), Load(d.Mask(1 << outermost) + lane));
    }

    /// <summary>Along x the neighbour of a pack's outermost cell lies in another pack, and is read by itself.</summary>
    public readonly struct Neighbours(long step, long across, V outermost)
    {
        /// <summary>Given one vector of a pack's profiles, the neighbours' values.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Of(double* vector) => ConditionalSelect(outermost, Create(vector[across]), Load(vector + step));
    }
}
