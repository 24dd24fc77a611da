using System.Runtime.CompilerServices;
#if PORTABLE
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Handwritten.Tuned.Portable;
#else
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;
#endif

/// <summary>Ordinary DG. A block finds the fluxes on its upper faces and hands them on, so each value is read from memory once a stage.</summary>
[SkipLocalsInit]
internal sealed unsafe class OrdinaryEuler : TunedSolver
{
    // Twice the fluxes on the lower faces: of the block in hand along x, and of its whole row along y.
    private readonly Gas* fromLeft;
    private readonly Gas* fromBelow;

    // What the ends of the mesh held before the pass overwrote them.
    private readonly Gas* firstBlock;
    private readonly Gas* firstRow;

    // For the block in hand, by node.
    private readonly Gas* rates;
    private readonly V* volumes;
    private readonly V* pressures;

    public OrdinaryEuler(Grid grid, IFlow flow)
        : base(grid, flow)
    {
        fromLeft = Allocate<Gas>(3);
        fromBelow = Allocate<Gas>(3 * Columns);
        firstBlock = Allocate<Gas>(Nodes);
        firstRow = Allocate<Gas>(Nodes * Columns);
        rates = Allocate<Gas>(Nodes + 6);
        volumes = Allocate<V>(Nodes);
        pressures = Allocate<V>(Nodes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Stage(Gas* target, Gas* source, in Update update)
    {
        var rowLength = Nodes * Columns;
        var toRight = rates + Nodes;
        var toAbove = toRight + 3;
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
                LinesAlongX(block, Pulls + (2 * node), toRight);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinesAlongX(Gas* block, V* pull, Gas* upper)
    {
        V* volume = volumes, pressure = pressures;
        Gas* rate = rates, lower = fromLeft;
        for (var node = 0; node < Nodes; node++)
        {
            pressure[node] = block[node].Pressure(volume[node] = V.One / block[node].Density);
        }

        for (var line = 0; line < 3; line++, block += 3, pull += 3, volume += 3, pressure += 3, rate += 3, lower++, upper++)
        {
            Gas a = block[0].Flux(volume[0], pressure[0]), b = block[1].Flux(volume[1], pressure[1]), c = block[2].Flux(volume[2], pressure[2]);
            Stencil->Apply(a, b, c, *lower, *upper, out rate[0], out rate[1], out rate[2]);
            rate[0].AddGravity(block[0], pull[0]);
            rate[1].AddGravity(block[1], pull[1]);
            rate[2].AddGravity(block[2], pull[2]);
            *lower = *upper;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinesAlongY(Gas* target, Gas* source, nint node, Gas* lower, Gas* upper, in Update update)
    {
        V* volume = volumes, pressure = pressures, pull = Pulls + (2 * node) + Nodes;
        Gas* rate = rates, block = source + node;
        for (var line = 0; line < 3; line++, node++, block++, pull++, volume++, pressure++, rate++, lower++, upper++)
        {
            Gas a = block[0].Turned, b = block[3].Turned, c = block[6].Turned;
            Stencil->Apply(
                a.Flux(volume[0], pressure[0]), b.Flux(volume[3], pressure[3]), c.Flux(volume[6], pressure[6]), *lower, *upper, out var first, out var second, out var third);
            first.AddGravity(a, pull[0]);
            second.AddGravity(b, pull[3]);
            third.AddGravity(c, pull[6]);
            update.Apply(target, source, node, rate[0], first);
            update.Apply(target, source, node + 3, rate[3], second);
            update.Apply(target, source, node + 6, rate[6], third);
            *lower = *upper;
        }
    }
}
