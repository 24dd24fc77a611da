using System.Runtime.InteropServices;
using Simd = System.Runtime.Intrinsics.Vector512;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;

/// <summary>
/// 2D Euler at degree 2 in the collocated space. The mesh is cut into strips along x, a strip to a lane, so that a block of cells has whole
/// blocks as neighbours and lanes only shift at the ends of a row. A stage is one pass over the mesh, in place.
/// </summary>
[SkipLocalsInit]
internal abstract unsafe class TunedSolver : IStepper, IDisposable
{
    protected const int Nodes = 9;

    private readonly List<nint> allocations = [];
    private readonly Grid grid;
    private readonly Gas* state;
    private readonly Gas* stage;

    // For the block in hand, by node.
    private readonly V* volumes;
    private readonly V* pressures;

    protected TunedSolver(Grid grid, IFlow flow)
    {
        (this.grid, Line, Rows, Columns) = (grid, new(grid, 2), grid.CellsPerAxis, grid.CellsPerAxis / V.Count);
        state = Allocate<Gas>(Rows * Columns * Nodes);
        stage = Allocate<Gas>(Rows * Columns * Nodes);
        Pulls = Allocate<V>(Rows * Columns * 2 * Nodes);
        Rates = Allocate<Gas>(Nodes);
        volumes = Allocate<V>(Nodes);
        pressures = Allocate<V>(Nodes);
        Stencil = Allocate<Stencil>(1);
        *Stencil = new(Line);
        Span<double> values = stackalloc double[4];
        for (var cell = 0; cell < grid.CellCount; cell++)
        {
            for (var node = 0; node < Nodes; node++)
            {
                flow.State(grid.Position(cell, node, Line.Rule), values);
                for (var c = 0; c < 4; c++)
                {
                    Lane((V*)state, cell, 4 * Nodes, (4 * node) + c) = values[c];
                }

                for (var axis = 0; axis < 2; axis++)
                {
                    var samples = Line.SampleField(flow, cell, node, axis);
                    Lane(Pulls, cell, 2 * Nodes, (axis * Nodes) + node) = -Line.FieldSlope(samples, Grid.Digit(node, axis, 3));
                }
            }
        }
    }

    protected LineOperators Line { get; }

    protected int Rows { get; }

    /// <summary>Blocks in a row.</summary>
    protected int Columns { get; }

    protected Stencil* Stencil { get; }

    /// <summary>−∇φ by block, axis and node.</summary>
    protected V* Pulls { get; }

    /// <summary>The rates along x of the block in hand, by node.</summary>
    protected Gas* Rates { get; }

    public void Step(double dt)
    {
        Stage(stage, state, new(state, 1, dt));
        Stage(stage, stage, new(state, 1.0 / 4, dt));
        Stage(state, stage, new(state, 2.0 / 3, dt));
    }

    public void Means(int cell, Span<double> values)
    {
        values.Clear();
        for (var item = 0; item < 4 * Nodes; item++)
        {
            values[item % 4] += grid.Weight(item / 4, Line.Rule) * Lane((V*)state, cell, 4 * Nodes, item);
        }
    }

    public void Dispose()
    {
        allocations.ForEach(memory => NativeMemory.AlignedFree((void*)memory));
        allocations.Clear();
    }

    /// <summary>Copies vectors so that each lane takes the value of the lane <paramref name="shift"/> further on, round the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void Rotate(V* from, V* to, int count, int shift)
    {
        for (var i = 0; i < count; i++)
        {
#if PORTABLE
            for (var lane = 0; lane < V.Count; lane++)
            {
                ((double*)(to + i))[lane] = ((double*)(from + i))[(lane + shift) & (V.Count - 1)];
            }
#else
            to[i] = Simd.ShuffleNative(
                from[i], (System.Runtime.Intrinsics.Vector512<long>.Indices + Simd.Create((long)shift)) & Simd.Create(7L));
#endif
        }
    }

    /// <summary>Writes the next stage's state, possibly over this one's.</summary>
    protected abstract void Stage(Gas* target, Gas* source, in Update update);

    /// <summary>Sets <see cref="Rates"/>. The fluxes on the faces are doubled, and the upper ones replace the lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void LinesAlongX(Gas* block, V* pull, Gas* lower, Gas* upper)
    {
        V* volume = volumes, pressure = pressures;
        Gas* rate = Rates;
        for (var node = 0; node < Nodes; node++)
        {
            pressure[node] = block[node].Pressure(volume[node] = V.One / block[node].Density);
        }

        for (var line = 0; line < 3; line++, block += 3, pull += 3, volume += 3, pressure += 3, rate += 3, lower++, upper++)
        {
            Gas a = block[0].Flux(volume[0], pressure[0]), b = block[1].Flux(volume[1], pressure[1]);
            var c = block[2].Flux(volume[2], pressure[2]);
            Stencil->Apply(a, b, c, *lower, *upper, out rate[0], out rate[1], out rate[2]);
            rate[0].AddGravity(block[0], pull[0]);
            rate[1].AddGravity(block[1], pull[1]);
            rate[2].AddGravity(block[2], pull[2]);
            *lower = *upper;
        }
    }

    /// <summary>Adds the rates along y likewise, and takes the stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void LinesAlongY(Gas* target, Gas* source, nint node, Gas* lower, Gas* upper, in Update update)
    {
        V* volume = volumes, pressure = pressures, pull = Pulls + (2 * node) + Nodes;
        Gas* rate = Rates, block = source + node;
        for (var line = 0; line < 3; line++, node++, block++, pull++, volume++, pressure++, rate++, lower++, upper++)
        {
            Gas a = block[0].Turned, b = block[3].Turned, c = block[6].Turned;
            Stencil->Apply(
                a.Flux(volume[0], pressure[0]), b.Flux(volume[3], pressure[3]), c.Flux(volume[6], pressure[6]),
                *lower, *upper, out var first, out var second, out var third);
            first.AddGravity(a, pull[0]);
            second.AddGravity(b, pull[3]);
            third.AddGravity(c, pull[6]);
            update.Apply(target, source, node, rate[0], first);
            update.Apply(target, source, node + 3, rate[3], second);
            update.Apply(target, source, node + 6, rate[6], third);
            *lower = *upper;
        }
    }

    protected T* Allocate<T>(int count)
        where T : unmanaged
    {
        allocations.Add((nint)NativeMemory.AlignedAlloc((nuint)count * (nuint)sizeof(T), 64));
        return (T*)allocations[^1];
    }

    /// <summary>A cell's value of an item, in an array with this many items a block.</summary>
    protected ref double Lane(V* values, int cell, int items, int item)
    {
        var (x, y) = (cell % Rows, cell / Rows);
        return ref ((double*)(values + (((y * Columns) + (x % Columns)) * (long)items) + item))[x / Columns];
    }

    /// <summary>start + share (state − start + dt rate).</summary>
    protected readonly struct Update(Gas* start, double share, double dt)
    {
        private readonly V ofStart = Simd.Create(1 - share);
        private readonly V ofState = Simd.Create(share);
        private readonly V ofRate = Simd.Create(share * dt);

        /// <summary>The rate comes in two parts, each as seen along its own axis.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Apply(Gas* target, Gas* source, nint node, in Gas alongX, in Gas alongY)
        {
            Gas* first = start + node, from = source + node, to = target + node;
            to->Density = Gas.Mix(ofStart, first->Density, ofState, from->Density, ofRate, alongX.Density + alongY.Density);
            to->Along = Gas.Mix(ofStart, first->Along, ofState, from->Along, ofRate, alongX.Along + alongY.Across);
            to->Across = Gas.Mix(ofStart, first->Across, ofState, from->Across, ofRate, alongX.Across + alongY.Along);
            to->Energy = Gas.Mix(ofStart, first->Energy, ofState, from->Energy, ofRate, alongX.Energy + alongY.Energy);
        }
    }
}
