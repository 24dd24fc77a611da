using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;
using static System.Numerics.Vector;
using static SpecializedDG.Storage.Strip;
using V = System.Numerics.Vector<double>;

namespace SpecializedDG.Spaces;

/// <summary>
/// Redoes the grid lines that the quick kernels gave up on: near a sonic point, at a shock, on a very coarse mesh.
/// Near an equilibrium it solves with care. Far from one, balance gains nothing, and the line is left as ordinary DG.
/// </summary>
internal sealed unsafe class CarefulLines
{
    /// <summary>A line is near equilibrium if its variables vary by less than this share of what the fields alone would make them.</summary>
    private const double Near = 0.5;

    /// <summary>Variables that vary by less than this share of their size are constant.</summary>
    private const double Constant = 1e-9;

    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel inspect;
    private readonly AxisKernels forward, sensitivity, invert, reference, terms, speeds;
    private readonly Weights toFaces, toMiddle;
    private readonly int count;
    private readonly double* variables, middle, sizes, faceStates, faceVariables, found, steady, starts, integrands, waves;

    public CarefulLines(Discretisation d)
    {
        var (line, table, width) = (new NodalLine(d.Scheme.Degree), d.Kernels, d.Components);
        (this.d, arena, count, inspect) = (d, new Arena(d.Lanes), line.Count, table["Inspect"]);
        (forward, sensitivity, invert) = (table.ByAxis("Forward"), table.ByAxis("Sensitivity"), table.ByAxis("Invert"));
        (reference, terms, speeds) = (table.ByAxis("Reference"), table.ByAxis("Terms"), table.ByAxis("Waves"));
        toFaces = new Weights(2, count, line.ToFace);
        toMiddle = new Weights(1, count, (_, i) => (i == (count - 1) / 2 ? 0.5 : 0) + (i == count / 2 ? 0.5 : 0));
        middle = arena.Vectors(d.Record);
        variables = arena.Vectors(count * width);
        sizes = arena.Vectors(width * (1 + d.Record));
        faceStates = arena.Vectors(2 * width);
        faceVariables = arena.Vectors(2 * width);
        found = arena.Vectors(width + 1);
        steady = arena.Vectors(width);
        starts = arena.Vectors(count * 2 * width);
        integrands = arena.Vectors((count + 2) * width * (1 + d.FieldCount));
        waves = arena.Vectors(d.Law.Waves);
    }

    /// <summary>Redoes the traces of the lines that are not trusted, or with no masks of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Traces(int axis, double* state, double* fields, double* trusted, int lanes, bool sloped, double* lower, double* upper)
    {
        for (var number = 0; number < d.Basis.FacePoints; number++)
        {
            var pending = lanes & ~Trusted(trusted, axis, number);
            if (pending == 0)
            {
                continue;
            }

            var line = new Line(d, axis, number, state, fields);
            var near = sloped ? Survey(line, pending).Near : 0;
            toFaces.Apply(line.State(0), line.Stride, faceStates, d.StateRun);
            toFaces.Apply(variables, faceVariables, d.StateRun);
            for (var side = 0; side < 2; side++)
            {
                var trace = (side == 0 ? lower : upper) + (number * d.Record * d.Lanes);
                var start = AdmissibleStart(line, side, line.State(side * (count - 1)));
                d.CopyLanes(start, trace, d.Components, pending);
                if (near != 0)
                {
                    // A single node is always "near", so it gives no ground for taking the critical state where there is no root.
                    invert[axis].Run(1, start, line.Fields(side * (count + 1)), faceVariables + (side * d.StateRun), found);
                    d.CopyLanes(found, trace, d.Components, near & d.LanesFrom(found + d.StateRun, count > 1 ? RootStatus.Clamped : RootStatus.Exact));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Steady(int axis, double* state, double* fields, double* trusted, int lanes, double* results)
    {
        for (var number = 0; number < d.Basis.FacePoints; number++)
        {
            var line = new Line(d, axis, number, state, fields);
            var pending = lanes & ~Trusted(trusted, axis, number);
            var (near, constant) = pending == 0 ? (0, 0) : Survey(line, pending);
            var length = (count + 2) * d.Components * (1 + d.FieldCount);
            d.CopyLanes(integrands, results + (number * length * d.Lanes), length, near == 0 ? 0 : near & SolveSteady(line, constant));
        }
    }

    private int Trusted(double* masks, int axis, int line) => masks == null ? 0 : d.LanesOf(masks + (((axis * d.Basis.FacePoints) + line) * d.Plan.KeptValues * d.Lanes));

    // The state's polynomial on a face tells the branch there; where it is not admissible, the nearest node does.
    private double* AdmissibleStart(Line line, int side, double* nearest)
    {
        var start = faceStates + (side * d.StateRun);
        d.CopyLanes(nearest, start, d.Components, inspect.Run(1, start, line.Fields(side * (count + 1))).Hard);
        return start;
    }

    // Fills the variables at the nodes, and compares their spread with that of the fields.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Near, int Constant) Survey(Line line, int lanes)
    {
        var (width, near, constant) = (d.Components, 0, 0);
        for (var i = 0; i < count; i++)
        {
            forward[line.Axis].Run(1, line.State(i), line.Fields(i + 1), variables + (i * d.StateRun));
        }

        // Nothing here may favour one end of the line, or a mirrored flow would be judged otherwise.
        toMiddle.Apply(line.State(0), line.Stride, middle, d.StateRun);
        toMiddle.Apply(line.Fields(1), line.FieldStride, middle + d.StateRun, d.FieldRun);
        sensitivity[line.Axis].Run(1, middle, middle + d.StateRun, sizes);
        foreach (var lane in Covering(lanes))
        {
            var (size, values) = (d.Strip(sizes, lane), d.Strip(variables, lane));
            V spread = default, shaped = default;
            for (var c = 0; c < width; c++)
            {
                V least = values[c], most = least;
                for (var i = 1; i < count; i++)
                {
                    (least, most) = (Min(least, values[(i * width) + c]), Max(most, values[(i * width) + c]));
                }

                spread = Max(spread, Below(V.Zero, size[c]) & ((most - least) / size[c]));
            }

            for (var f = 0; f < d.FieldCount; f++)
            {
                V least = d.Strip(line.Fields(0), lane)[f], most = least;
                for (var sample = 1; sample < count + 2; sample++)
                {
                    var value = d.Strip(line.Fields(sample), lane)[f];
                    (least, most) = (Min(least, value), Max(most, value));
                }

                for (var c = 0; c < width; c++)
                {
                    shaped = Max(shaped, Below(V.Zero, size[c]) & (Abs(size[(width * (1 + width)) + (c * d.FieldCount) + f]) * (most - least) / size[c]));
                }
            }

            near |= Bits(Below(spread, Near * shaped)) << lane;
            constant |= count > 1 ? Bits(Below(spread, Create(Constant))) << lane : 0;
        }

        return (near & lanes, constant & lanes);
    }

    // Fills the steady state's flux and forces at the faces and nodes. Only a true steady state may be subtracted:
    // unless the variables are constant, it needs a root everywhere and a single branch.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SolveSteady(Line line, int constant)
    {
        var (axis, run) = (line.Axis, d.StateRun);
        for (var i = 0; i < count; i++)
        {
            reference[axis].Run(1, line.State(i), line.Fields(i + 1), starts + (2 * i * run));
        }

        toMiddle.Apply(starts, 2 * run, steady, run);
        toFaces.Apply(starts + run, 2 * run, faceStates, run);
        int exact = ~0, usable = ~0, supersonic = 0, subsonic = 0;
        for (var sample = 0; sample < count + 2; sample++)
        {
            var node = starts + (((2 * Math.Clamp(sample - 1, 0, count - 1)) + 1) * run);
            var start = sample == 0 || sample > count ? AdmissibleStart(line, sample == 0 ? 0 : 1, node) : node;
            invert[axis].Run(1, start, line.Fields(sample), steady, found);
            terms[axis].Run(1, found, line.Fields(sample), integrands + (sample * run * (1 + d.FieldCount)));
            speeds[axis].Run(1, found, line.Fields(sample), waves);
            usable &= d.LanesFrom(found + run, RootStatus.Clamped);
            var oneWay = d.SupersonicLanes(waves);
            (exact, supersonic, subsonic) = (exact & d.LanesFrom(found + run, RootStatus.Exact), supersonic | oneWay, subsonic | ~oneWay);
        }

        return (usable & constant) | (exact & ~(supersonic & subsonic));
    }

    /// <summary>One grid line of a pack. Its samples are the lower face, the nodes and the upper face.</summary>
    private readonly struct Line(Discretisation d, int axis, int number, double* state, double* fields)
    {
        private readonly (int First, int Step) nodes = d.Basis.Line(axis, number);

        public int Axis => axis;

        public int Stride => nodes.Step * d.StateRun;

        public int FieldStride => nodes.Step * d.FieldRun;

        public double* State(int node) => state + ((nodes.First + (node * nodes.Step)) * d.StateRun);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double* Fields(int sample) => fields + (d.FieldRun * (sample == 0 || sample > d.Scheme.Degree + 1
            ? d.Basis.HeldPoints + (((2 * axis) + Math.Min(sample, 1)) * d.Basis.FacePoints) + number
            : nodes.First + ((sample - 1) * nodes.Step)));
    }
}
