using System.Runtime.CompilerServices;
#if PORTABLE
using Simd = System.Numerics.Vector;
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Handwritten.Tuned.Portable;
#else
using Simd = System.Runtime.Intrinsics.Vector512;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;
#endif

/// <summary>
/// The balanced scheme for the adiabatic equilibrium. A row's traces are found while the row below is still to be updated.
/// Only the momentum along a line needs the steady state subtracted: in the other equations its terms cancel exactly.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class BalancedEuler : TunedSolver
{
    // A block has three lines along x and then three along y.
    private const int Lines = 6;
    private const int RootsPerLine = 6;

    // By block, line, and the nodes followed by both faces.
    private readonly V* fields;

    // By column and line, for three rows: the first, and two that take turns.
    private readonly LineData* rows;

    private readonly Gas* fromLeft;
    private readonly Gas* fromBelow;
    private readonly Gas* rates;
    private readonly Node* nodes;
    private readonly Bernoulli.Root* roots;
    private readonly Trace* shifted;

    public BalancedEuler(Grid grid, IFlow flow)
        : base(grid, flow)
    {
        fields = Allocate<V>(Rows * Columns * Lines * 5);
        rows = Allocate<LineData>(3 * Columns * Lines);
        fromLeft = Allocate<Gas>(3);
        fromBelow = Allocate<Gas>(3 * Columns);
        rates = Allocate<Gas>(2 * Nodes);
        nodes = Allocate<Node>(Nodes);
        roots = Allocate<Bernoulli.Root>(RootsPerLine * Lines);
        shifted = Allocate<Trace>(3);
        for (var cell = 0; cell < grid.CellCount; cell++)
        {
            for (var line = 0; line < Lines; line++)
            {
                var samples = Line.SampleField(flow, cell, line < 3 ? 3 * line : line - 3, line / 3);
                for (var point = 0; point < 5; point++)
                {
                    Lane(fields, cell, Lines * 5, (5 * line) + point) = samples[point];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Stage(Gas* target, Gas* source, in Update update)
    {
        var rowLength = Columns * Lines;
        LineData* current = rows, spare = rows + rowLength;
        PrepareRow(source, 0, rows);
        PrepareRow(source, Rows - 1, spare);
        for (var line = 0; line < 3 * Columns; line++)
        {
            var index = (line / 3 * Lines) + 3 + (line % 3);
            fromBelow[line] = Flux(&spare[index].Upper, &rows[index].Lower);
        }

        for (var row = 0; row < Rows; row++)
        {
            var above = row == Rows - 1 ? rows : spare + (row % 2 * rowLength);
            if (row < Rows - 1)
            {
                PrepareRow(source, row + 1, above);
            }

            for (var line = 0; line < 3; line++)
            {
                Rotate((V*)&current[rowLength - Lines + line].Upper, (V*)(shifted + line), 5, -1);
                fromLeft[line] = Flux(shifted + line, &current[line].Lower);
                Rotate((V*)&current[line].Lower, (V*)(shifted + line), 5, 1);
            }

            for (var column = 0; column < Columns; column++, current += Lines)
            {
                for (var line = 0; line < 3; line++)
                {
                    Finish(current + line, column == Columns - 1 ? shifted + line : &current[Lines + line].Lower, fromLeft + line, rates + (3 * line), 1);
                    Finish(current + 3 + line, &above[(column * Lines) + 3 + line].Lower, fromBelow + (3 * column) + line, rates + Nodes + line, 3);
                }

                UpdateBlock(target, source, (((nint)row * Columns) + column) * Nodes, update);
            }

            current = above;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Gas Flux(Trace* left, Trace* right) => Gas.TwiceRusanov(left->State, left->Volume, right->State, right->Volume);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V SteadyFlux(Bernoulli.Root* root, out V density)
    {
        var volume = root->Volume;
        density = V.One / volume;
        return Gas.Fma(root->Kinetic + root->Kinetic, volume, root->Pressure(density, volume));
    }

    /// <summary>Keeps a node's flux, and gives its (3.5 K, j, v, ε).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Gas Variables(Gas* state, bool turned, Node* node, V field, Gas* flux)
    {
        var along = turned ? state->Turned : *state;
        var velocity = along.Along * node->Volume;
        *flux = along.Flux(node->Volume, node->Pressure);
        return new(node->Entropy, along.Along, along.Across * node->Volume, Gas.Fma(0.5 * velocity, velocity, node->Enthalpy + field));
    }

    /// <summary>Turns the roots of a line into its traces, and takes its steady state from the momentum's fluxes and sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UseRoots(Bernoulli.Root* root, V* pull, nint stride, LineData* line)
    {
        line->Flux0.Along -= SteadyFlux(root++, out var first);
        line->Flux2.Along -= SteadyFlux(root++, out var last);
        line->Force0 -= first * pull[0];
        line->Force2 -= last * pull[2 * stride];
        line->SteadyLower = 2 * SteadyFlux(root++, out _);
        line->SteadyUpper = 2 * SteadyFlux(root++, out _);
        for (var trace = &line->Lower; trace <= &line->Upper; trace++, root++)
        {
            V volume = root->Volume, density = V.One / volume, across = density * trace->State.Across;
            var kinetic = Gas.Fma(root->Kinetic, volume, 0.5 * across * trace->State.Across);
            trace->State = new(density, trace->State.Along, across, Gas.Fma(root->Pressure(density, volume), Simd.Create(1 / (Gas.Gamma - 1)), kinetic));
            trace->Volume = volume;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrepareRow(Gas* source, nint row, LineData* lines)
    {
        for (var block = row * Columns; block < (row + 1) * Columns; block++, lines += Lines)
        {
            var states = source + (block * Nodes);
            var pulls = Pulls + (2 * Nodes * block);
            PrepareNodes(states);
            for (var line = 0; line < Lines; line++)
            {
                var (first, stride) = line < 3 ? (3 * line, 1) : (line - 3, 3);
                PoseRoots(states + first, nodes + first, stride, fields + (5 * ((block * Lines) + line)), pulls + (line / 3 * Nodes) + first, lines + line, roots + (RootsPerLine * line));
            }

            Bernoulli.Solve(roots, RootsPerLine * Lines);
            for (var line = 0; line < Lines; line++)
            {
                UseRoots(roots + (RootsPerLine * line), pulls + (line < 3 ? 3 * line : Nodes + line - 3), line < 3 ? 1 : 3, lines + line);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrepareNodes(Gas* state)
    {
        for (var node = nodes; node < nodes + Nodes; node++, state++)
        {
            var root = Bernoulli.InverseFifthRoot(state->Density);
            node->Y = root * root;
            node->Volume = node->Y * node->Y * root;
            node->Pressure = state->Pressure(node->Volume);
            node->Enthalpy = Bernoulli.Enthalpy * node->Pressure * node->Volume;
            node->Entropy = node->Enthalpy * node->Y;
        }
    }

    /// <summary>Sets up the roots: the steady state through the middle node at the outer nodes and on both faces, then both traces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PoseRoots(Gas* state, Node* node, nint stride, V* field, V* pull, LineData* line, Bernoulli.Root* root)
    {
        var a = Variables(state, stride > 1, node, field[0], &line->Flux0);
        var b = Variables(state + stride, stride > 1, node + stride, field[1], &line->Flux1);
        var c = Variables(state + (2 * stride), stride > 1, node + (2 * stride), field[2], &line->Flux2);
        V ya = node->Y, yb = node[stride].Y, yc = node[2 * stride].Y, kinetic = 0.5 * b.Along * b.Along;
        line->Flux1.Along = V.Zero;
        line->Force0 = state->Density * pull[0];
        line->Force2 = state[2 * stride].Density * pull[2 * stride];
        root[0] = new(kinetic, b.Energy - field[0], b.Density, yb);
        root[1] = new(kinetic, b.Energy - field[2], b.Density, yb);
        root[2] = new(kinetic, b.Energy - field[3], b.Density, yb);
        root[3] = new(kinetic, b.Energy - field[4], b.Density, yb);
        Gas lower = line->Lower.State = Stencil->Trace(a, b, c), upper = line->Upper.State = Stencil->Trace(c, b, a);
        root[4] = new(0.5 * lower.Along * lower.Along, lower.Energy - field[3], lower.Density, Stencil->Trace(ya, yb, yc));
        root[5] = new(0.5 * upper.Along * upper.Along, upper.Energy - field[4], upper.Density, Stencil->Trace(yc, yb, ya));
    }

    /// <summary>Gives a line's rates, and replaces the flux on its lower face by the one on its upper face.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(LineData* line, Trace* neighbour, Gas* handed, Gas* rate, nint stride)
    {
        Gas lower = *handed, upper = *handed = Flux(&line->Upper, neighbour);
        lower.Along -= line->SteadyLower;
        upper.Along -= line->SteadyUpper;
        Stencil->Apply(line->Flux0, line->Flux1, line->Flux2, lower, upper, out rate[0], out rate[stride], out rate[2 * stride]);
        rate[0].Along += line->Force0;
        rate[2 * stride].Along += line->Force2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateBlock(Gas* target, Gas* source, nint first, in Update update)
    {
        var pull = Pulls + (2 * first);
        for (var node = 0; node < Nodes; node++)
        {
            var state = source + first + node;
            var alongX = rates[node];
            alongX.Energy = Gas.Fma(state->Along, pull[node], Gas.Fma(state->Across, pull[Nodes + node], alongX.Energy));
            update.Apply(target, source, first + node, alongX, rates[Nodes + node]);
        }
    }

    private struct Node
    {
        public V Y, Volume, Pressure, Enthalpy, Entropy;
    }

    private struct Trace
    {
        public Gas State;
        public V Volume;
    }

    /// <summary>What a line keeps until its neighbours' traces are known. The steady fluxes on the faces are doubled.</summary>
    private struct LineData
    {
        public Gas Flux0, Flux1, Flux2;
        public V Force0, Force2, SteadyLower, SteadyUpper;
        public Trace Lower, Upper;
    }
}
