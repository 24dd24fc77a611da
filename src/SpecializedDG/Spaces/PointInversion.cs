using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// The state at the points of modal cells, from their equilibrium variables. Near a sonic point that map magnifies every error,
/// so it is followed there only for cells near an equilibrium, which have nothing else to keep them balanced.
/// </summary>
internal sealed unsafe class PointInversion
{
    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel seed, quickInvert, invert;
    private readonly double* found;
    private double* variableModes, fieldModes, sizes;

    public PointInversion(Discretisation d)
    {
        (this.d, arena, seed, quickInvert, invert) = (d, new Arena(d.Lanes), d.Kernels["Seed"], d.Kernels["QuickInvert"], d.Kernels["Invert"]);
        Unknowns = arena.Vectors(RoomFor(Math.Max(d.Basis.HeldPoints, 2 * d.Dimension * d.Basis.FacePoints)) * d.Components);
        found = arena.Vectors(d.Components + 1);
    }

    /// <summary>The unknowns of the iteration at each point, which each solve improves.</summary>
    public double* Unknowns { get; }

    /// <summary>The lanes that the last solve had to treat with care.</summary>
    public int Delicate { get; private set; }

    /// <summary>The points that an array must have room for.</summary>
    public static int RoomFor(int points) => Math.Max(points, Modes.Chains);

    /// <summary>Turns to another pack, given its modes and the results of the Sensitivity kernel at its mean.</summary>
    public void Choose(double* variables, double* fields, double* sensitivity)
    {
        variableModes = variables;
        fieldModes = fields;
        sizes = sensitivity;
    }

    public void Start(int points, double* states, double* fields) => seed.Run(points, states, fields, Unknowns);

    /// <summary>Solves the given lanes, and returns those in which some point had to keep its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(int points, double* variables, double* fields, double* starts, double* state, int lanes)
    {
        var (run, hard) = (d.StateRun, 0);
        if (points < Modes.Chains)
        {
            Pad(variables, points, run);
            Pad(fields, points, d.FieldRun);
            Pad(Unknowns, points, run);
        }

        for (var next = 0; next < points; next += Modes.Chains)
        {
            // The last group overlaps the one before it, so that it is full.
            var first = Math.Min(next, RoomFor(points) - Modes.Chains);
            hard |= quickInvert.Run(1, variables + (first * run), fields + (first * d.FieldRun), Unknowns + (first * run), state + (first * run), d.Mask(lanes)).Hard;
        }

        Delicate = hard & lanes;
        return Delicate == 0 ? 0 : SolveWithCare(points, variables, fields, starts, state, Delicate);
    }

    /// <summary>Those of the lanes whose variables vary less than the fields alone would make them.</summary>
    public int NearEquilibrium(int lanes)
    {
        var (width, near) = (d.Components, 0);
        foreach (var lane in new LaneSet(lanes))
        {
            var scale = d.Lane(sizes, lane);
            double spread = 0, shaped = 0;
            for (var i = width; i < d.Evolving; i++)
            {
                var (mode, c) = Math.DivRem(i, width);
                spread = Math.Max(spread, Math.Abs(d.Lane(variableModes, lane)[i]) / (scale[c] + 1e-300));
                for (var f = 0; f < d.FieldCount; f++)
                {
                    var effect = scale[(width * (1 + width)) + (c * d.FieldCount) + f] * d.Lane(fieldModes, lane)[(mode * d.FieldCount) + f];
                    shaped = Math.Max(shaped, Math.Abs(effect) / (scale[c] + 1e-300));
                }
            }

            near |= spread < shaped ? 1 << lane : 0;
        }

        return near;
    }

    // The points of a group converge together, so the padding must favour neither end of the cell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pad(double* values, int points, int run)
    {
        for (var i = 0; i < run; i += Vector<double>.Count)
        {
            var mean = 0.5 * (Vector.Load(values + i) + Vector.Load(values + ((points - 1) * run) + i));
            for (var point = points; point < Modes.Chains; point++)
            {
                mean.Store(values + (point * run) + i);
            }
        }
    }

    private int SolveWithCare(int points, double* variables, double* fields, double* starts, double* state, int lanes)
    {
        var (run, near) = (d.StateRun, NearEquilibrium(lanes));
        var failed = lanes & ~near;
        d.CopyLanes(starts, state, points * d.Components, lanes);
        for (var point = 0; point < points && near != 0; point++)
        {
            var at = fields + (point * d.FieldRun);
            invert.Run(1, starts + (point * run), at, variables + (point * run), found);
            var solved = near & d.LanesFrom(found + run, RootStatus.Clamped);
            d.CopyLanes(found, state + (point * run), d.Components, solved);
            seed.Run(1, state + (point * run), at, Unknowns + (point * run));
            failed |= near & ~solved;
        }

        return failed;
    }
}
