using Simd = System.Runtime.Intrinsics.Vector512;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;

/// <summary>
/// The balanced scheme for the adiabatic equilibrium: ordinary DG with corrected traces, less the rate of each line's steady state.
/// Only the momentum along a line has such a rate: in the other equations the terms cancel exactly.
/// A block's lines are prepared when its left or lower neighbour needs their traces, so each is prepared once a stage.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class BalancedEuler : TunedSolver
{
    private const int DropsPerAxis = 3 * Bernoulli.Points;

    // How far φ lies below its value at the middle node: by axis, block, line and point.
    private readonly V* drops;
    private readonly Bernoulli* steady;

    // Along x: two blocks that take turns, and the row's last. Along y: a row, a block to take turns with it, and the last row.
    private readonly Prepared* alongX;
    private readonly Prepared* alongY;
    private readonly Prepared* lastRow;

    // Twice the fluxes on the lower faces, as in ordinary DG; on the upper faces of the block in hand; and where the mesh wraps round.
    private readonly Gas* fromLeft;
    private readonly Gas* fromBelow;
    private readonly Gas* toRight;
    private readonly Gas* toAbove;
    private readonly Gas* rightEnd;
    private readonly Gas* topEnd;

    public BalancedEuler(Grid grid, IFlow flow)
        : base(grid, flow)
    {
        drops = Allocate<V>(2 * Rows * Columns * DropsPerAxis);
        steady = Allocate<Bernoulli>(3);
        alongX = Allocate<Prepared>(3 * 3);
        alongY = Allocate<Prepared>(3 * (Columns + 1));
        lastRow = Allocate<Prepared>(3 * Columns);
        fromLeft = Allocate<Gas>(3);
        fromBelow = Allocate<Gas>(3 * Columns);
        toRight = Allocate<Gas>(3);
        toAbove = Allocate<Gas>(3);
        rightEnd = Allocate<Gas>(3);
        topEnd = Allocate<Gas>(3 * Columns);
        for (var cell = 0; cell < grid.CellCount; cell++)
        {
            for (var line = 0; line < 6; line++)
            {
                var samples = Line.SampleField(flow, cell, line < 3 ? 3 * line : line - 3, line / 3);
                for (var point = 0; point < Bernoulli.Points; point++)
                {
                    var drop = samples[1] - samples[point == 0 ? 0 : point + 1];
                    Lane(Drops(line / 3, 0), cell, DropsPerAxis, (line % 3 * Bernoulli.Points) + point) = drop;
                }
            }
        }
    }

    private interface IAxis
    {
        static abstract int Index { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Stage(Gas* target, Gas* source, in Update update)
    {
        for (var column = 0; column < Columns; column++)
        {
            Prepare<Y>(source, column, Below(column));
            Prepare<Y>(source, ((nint)(Rows - 1) * Columns) + column, lastRow + (3 * column));
            Faces(lastRow + (3 * column), Below(column), topEnd + (3 * column));
        }

        new Span<Gas>(topEnd, 3 * Columns).CopyTo(new(fromBelow, 3 * Columns));
        for (nint row = 0, block = 0; row < Rows; row++)
        {
            var current = BeginRow(source, block);
            for (var column = 0; column < Columns; column++, block++)
            {
                var next = column >= Columns - 2 ? alongX + 6 : alongX + (3 * ((column + 1) % 2));
                var own = row == Rows - 1 ? lastRow + (3 * column) : Below(block);
                var above = row == Rows - 2 ? lastRow + (3 * column) : Below(block + Columns);
                if (column < Columns - 2)
                {
                    Prepare<X>(source, block + 1, next);
                }

                if (row < Rows - 2)
                {
                    Prepare<Y>(source, block + Columns, above);
                }

                var right = column == Columns - 1 ? rightEnd : Faces(current, next, toRight);
                var top = row == Rows - 1 ? topEnd + (3 * column) : Faces(own, above, toAbove);
                LinesAlongX(source + (block * Nodes), Pulls + (2 * Nodes * block), fromLeft, right);
                SubtractSteadyRates(current, own);
                LinesAlongY(target, source, block * Nodes, fromBelow + (3 * column), top, update);
                current = next;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Gas* Faces(Prepared* lower, Prepared* upper, Gas* fluxes)
    {
        for (var line = 0; line < 3; line++, lower++, upper++)
        {
            fluxes[line] = Gas.TwiceRusanov(lower->Upper, V.One / lower->Upper.Density, upper->Lower, V.One / upper->Lower.Density);
        }

        return fluxes;
    }

    /// <summary>The lanes in which a positive component follows its steady state, which has the value b at the middle node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Follows(V a, V b, V c, V first, V last, V lower, V upper)
    {
        V before = a - first, after = c - last;
        var deviation = Simd.MaxNative(Simd.MaxNative(before, after), V.Zero) - Simd.MinNative(Simd.MinNative(before, after), V.Zero);
        var high = Simd.MaxNative(Simd.MaxNative(Simd.MaxNative(first, last), b), Simd.MaxNative(lower, upper));
        var low = Simd.MinNative(Simd.MinNative(Simd.MinNative(first, last), b), Simd.MinNative(lower, upper));
        var range = Simd.MinNative(high - low, Simd.MaxNative(Simd.MaxNative(a, b), c));
        return Simd.LessThan<double>(deviation, LineOperators.MostDeviation * range);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V* Drops(int axis, nint block) => drops + ((((nint)axis * Rows * Columns) + block) * DropsPerAxis);

    /// <summary>A block's lines along y, in a ring that is one block longer than a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Prepared* Below(nint block) => alongY + (3 * ((uint)block % (uint)(Columns + 1)));

    /// <summary>Finds the fluxes where a row wraps round, and returns the lines of its first block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Prepared* BeginRow(Gas* source, nint block)
    {
        var shifted = alongX + 3;
        Prepare<X>(source, block, alongX);
        Prepare<X>(source, block + Columns - 1, alongX + 6);
        for (var line = 0; line < 3; line++)
        {
            Rotate((V*)&alongX[line].Lower, (V*)&shifted[line].Lower, 4, 1);
        }

        Rotate((V*)Faces(alongX + 6, shifted, rightEnd), (V*)fromLeft, 4 * 3, -1);
        return alongX;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare<TAxis>(Gas* source, nint block, Prepared* lines)
        where TAxis : struct, IAxis
    {
        nint stride = TAxis.Index == 0 ? 1 : 3, gap = TAxis.Index == 0 ? 3 : 1;
        var state = source + (block * Nodes);
        var drop = Drops(TAxis.Index, block);
        for (var line = 0; line < 3; line++)
        {
            var middle = state + (line * gap) + stride;
            steady[line].Pose(TAxis.Index == 0 ? *middle : middle->Turned, drop + (line * Bernoulli.Points));
        }

        Bernoulli.Solve(steady, 3);
        Complete<TAxis>(state, Pulls + (((2 * block) + TAxis.Index) * Nodes), lines);
    }

    /// <summary>Turns the roots into the traces Ū + interpolated (U − Ū) and the rate of Ū, in the lanes that follow Ū.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Complete<TAxis>(Gas* state, V* pull, Prepared* line)
        where TAxis : struct, IAxis
    {
        nint stride = TAxis.Index == 0 ? 1 : 3, gap = TAxis.Index == 0 ? 3 : 1;
        var stencil = Stencil;
        for (Bernoulli* own = steady, end = own + 3; own < end; own++, line++, state += gap, pull += gap)
        {
            Gas* a = state, b = state + stride, c = state + (2 * stride);
            var first = own->At(own->First, out var firstEnergy, out var firstFlux);
            var last = own->At(own->Last, out var lastEnergy, out var lastFlux);
            var lower = own->At(own->Lower, out var lowerEnergy, out var lowerFlux);
            var upper = own->At(own->Upper, out var upperEnergy, out var upperFlux);
            var follows = Follows(a->Density, b->Density, c->Density, first, last, lower, upper);
            if (!Simd.AllWhereAllBitsSet(follows))
            {
                follows |= Follows(a->Energy, b->Energy, c->Energy, firstEnergy, lastEnergy, lowerEnergy, upperEnergy);
            }

            stencil->Apply(
                firstFlux, own->MiddleFlux, lastFlux, lowerFlux + lowerFlux, upperFlux + upperFlux, out var x, out var y, out var z);
            line->First = follows & Gas.Fma(first, pull[0], x);
            line->Middle = follows & Gas.Fma(b->Density, pull[stride], y);
            line->Last = follows & Gas.Fma(last, pull[2 * stride], z);
            lower = follows & (lower - stencil->Trace(first, b->Density, last));
            upper = follows & (upper - stencil->Trace(last, b->Density, first));
            lowerEnergy = follows & (lowerEnergy - stencil->Trace(firstEnergy, b->Energy, lastEnergy));
            upperEnergy = follows & (upperEnergy - stencil->Trace(lastEnergy, b->Energy, firstEnergy));
            Correct<TAxis>(stencil->Trace(*a, *b, *c), lower, own->Drift, lowerEnergy, &line->Lower);
            Correct<TAxis>(stencil->Trace(*c, *b, *a), upper, own->Drift, upperEnergy, &line->Upper);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Correct<TAxis>(in Gas ordinary, V density, V drift, V energy, Gas* trace)
        where TAxis : struct, IAxis
    {
        trace->Density = ordinary.Density + density;
        trace->Along = TAxis.Index == 0 ? ordinary.Along : ordinary.Across;
        trace->Across = Gas.Fma(density, drift, TAxis.Index == 0 ? ordinary.Across : ordinary.Along);
        trace->Energy = ordinary.Energy + energy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractSteadyRates(Prepared* x, Prepared* y)
    {
        for (Gas* row = Rates, column = row, end = row + 3; column < end; row += 3, column++, x++, y++)
        {
            row[0].Along -= x->First;
            row[1].Along -= x->Middle;
            row[2].Along -= x->Last;
            column[0].Across -= y->First;
            column[3].Across -= y->Middle;
            column[6].Across -= y->Last;
        }
    }

    private readonly struct X : IAxis
    {
        public static int Index => 0;
    }

    private readonly struct Y : IAxis
    {
        public static int Index => 1;
    }

    /// <summary>A line's traces, and the rate of its steady state's momentum at each node.</summary>
    private struct Prepared
    {
        public Gas Lower, Upper;
        public V First, Middle, Last;
    }
}
