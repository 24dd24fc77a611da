using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;

/// <summary>
/// Ordinary DG. A block finds the fluxes on its upper faces and hands them on, so each value is read from memory once a stage.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class OrdinaryEuler : TunedSolver
{
    // Twice the fluxes on the lower faces: of the block in hand along x, and of its whole row along y.
    private readonly Gas* fromLeft;
    private readonly Gas* fromBelow;

    // What the ends of the mesh held before the pass overwrote them.
    private readonly Gas* firstBlock;
    private readonly Gas* firstRow;

    // Those on the upper faces of the block in hand.
    private readonly Gas* toRight;
    private readonly Gas* toAbove;

    public OrdinaryEuler(Grid grid, IFlow flow)
        : base(grid, flow)
    {
        fromLeft = Allocate<Gas>(3);
        fromBelow = Allocate<Gas>(3 * Columns);
        firstBlock = Allocate<Gas>(Nodes);
        firstRow = Allocate<Gas>(Nodes * Columns);
        toRight = Allocate<Gas>(3);
        toAbove = Allocate<Gas>(3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Stage(Gas* target, Gas* source, in Update update)
    {
        var rowLength = Nodes * Columns;
        new Span<Gas>(source, rowLength).CopyTo(new(firstRow, rowLength));
        for (var column = 0; column < Columns; column++)
        {
            FacesAlongY(source + ((nint)(Rows - 1) * rowLength) + (column * Nodes), source + (column * Nodes), fromBelow + (3 * column));
        }

        for (nint row = 0; row < Rows; row++)
        {
            var first = source + (row * rowLength);
            var above = row == Rows - 1 ? firstRow : first + rowLength;
            Rotate((V*)first, (V*)firstBlock, 4 * Nodes, 1);
            FacesAlongX(first + rowLength - Nodes, firstBlock, toRight);
            Rotate((V*)toRight, (V*)fromLeft, 4 * 3, -1);
            for (var column = 0; column < Columns; column++)
            {
                var node = (row * rowLength) + (column * Nodes);
                var block = source + node;
                FacesAlongX(block, column == Columns - 1 ? firstBlock : block + Nodes, toRight);
                FacesAlongY(block, above + (column * Nodes), toAbove);
                LinesAlongX(block, Pulls + (2 * node), fromLeft, toRight);
                LinesAlongY(target, source, node, fromBelow + (3 * column), toAbove, update);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FacesAlongX(Gas* lower, Gas* upper, Gas* fluxes)
    {
        var stencil = Stencil;
        for (var line = 0; line < 3; line++, lower += 3, upper += 3)
        {
            Gas left = stencil->Trace(lower[2], lower[1], lower[0]), right = stencil->Trace(upper[0], upper[1], upper[2]);
            fluxes[line] = Gas.TwiceRusanov(left, V.One / left.Density, right, V.One / right.Density);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FacesAlongY(Gas* lower, Gas* upper, Gas* fluxes)
    {
        var stencil = Stencil;
        for (var line = 0; line < 3; line++, lower++, upper++)
        {
            Gas left = stencil->Trace(lower[6], lower[3], lower[0]).Turned, right = stencil->Trace(upper[0], upper[3], upper[6]).Turned;
            fluxes[line] = Gas.TwiceRusanov(left, V.One / left.Density, right, V.One / right.Density);
        }
    }
}
