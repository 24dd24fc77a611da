using System.Runtime.CompilerServices;
using SpecializedDG.Storage;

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
        values = new PackArray(d.Grid, (Rows * (d.Components + d.Record)) + 1, clear: false);
    }

    public Weights FromCoefficients { get; }

    public int Rows => 1 + (3 * d.Dimension);

    public static int FaceRow(int axis, int side) => 1 + (3 * axis) + side;

    /// <summary>The row of the change from the centre to the upper face that the linear part makes.</summary>
    public static int SlopeRow(int axis) => 3 + (3 * axis);

    public double* Of(int pack, bool variables) => values.Pack(pack) + (variables ? Rows * d.StateRun : 0);

    public double* Fields(int pack) => values.Pack(pack) + (2 * Rows * d.StateRun);

    public double* Kinds(int pack) => Fields(pack) + (Rows * d.FieldRun);

    public Lane OfCell(int cell, bool variables) => d.Lane(Of(cell / d.Lanes, variables), cell % d.Lanes);

    public double KindOf(int cell) => Kinds(cell / d.Lanes)[cell % d.Lanes];

    /// <summary>Whether the fields that shape the flow are constant over a cell and its neighbours.</summary>
    public bool IsFlat(int cell)
    {
        var own = FieldsOfCell(cell);
        for (var i = 0; i < d.Law.ShapingFields.Count; i++)
        {
            var field = d.Law.ShapingFields[i];
            var noise = 1e-14 * Math.Abs(own[field]);
            for (var side = 0; side < 2 * d.Dimension; side++)
            {
                var beyond = d.Grid.Touches(cell, side) ? own : FieldsOfCell(cell + ((side % 2 == 0 ? -1 : 1) * d.Grid.CellStride[side / 2]));
                if (Math.Abs(own[(FaceRow(side / 2, side % 2) * d.FieldCount) + field] - own[field]) > noise || Math.Abs(beyond[field] - own[field]) > noise)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The greatest jump between a cell and a neighbour, relative to the given sizes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double GreatestJump(int cell, bool variables, Lane sizes)
    {
        var (own, jump) = (OfCell(cell, variables), 0.0);
        for (var side = 0; side < 2 * d.Dimension; side++)
        {
            var next = cell + ((side % 2 == 0 ? -1 : 1) * d.Grid.CellStride[side / 2]);

            // Dry land has no equilibrium variables.
            var compared = !d.Grid.Touches(cell, side) && !(variables && KindOf(next) == Shore);
            for (var c = 0; c < d.Components && compared; c++)
            {
                var step = OfCell(next, variables)[(FaceRow(side / 2, 1 - (side % 2)) * d.Components) + c] - own[(FaceRow(side / 2, side % 2) * d.Components) + c];
                jump = double.MaxNative(jump, Math.Abs(step) / (sizes[c] + 1e-300));
            }
        }

        return jump;
    }

    private Lane FieldsOfCell(int cell) => d.Lane(Fields(cell / d.Lanes), cell % d.Lanes);
}
