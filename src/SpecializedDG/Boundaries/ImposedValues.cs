using SpecializedDG.Kernels;
using SpecializedDG.Limiting;
using SpecializedDG.Storage;

namespace SpecializedDG.Boundaries;

/// <summary>Moves an outside trace along the entering waves until it has a boundary's given values, or as many as those waves can set.</summary>
internal sealed unsafe class ImposedValues
{
    private const int MostSteps = 120;

    /// <summary>The relative step of a finite difference.</summary>
    private const double Probe = 1e-7;

    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel observe, inspect, stateSizes;
    private readonly AxisKernels projectors;
    private readonly Characteristics waves;
    private readonly int size;
    private readonly double* point, observed, split, sizes;
    private readonly double[] state, trial, step, scale, wanted, actual, gradients;
    private readonly EnteringWaves entering;

    public ImposedValues(Discretisation d)
    {
        var variables = d.Law.AxesOf(d.Law.Variables).Length;
        (this.d, arena, size, waves) = (d, new Arena(d.Lanes), d.Components, new Characteristics(d.Components, d.Law.Waves));
        (observe, inspect, stateSizes, projectors) = (d.Kernels["Observe"], d.Kernels["Inspect"], d.Kernels["StateSizes"], d.Kernels.ByAxis("Projectors"));
        point = arena.Vectors(d.Record);
        observed = arena.Vectors(variables);
        split = arena.Vectors(d.SplitLength);
        sizes = arena.Vectors(size);
        (state, trial, step, scale) = (new double[size], new double[size], new double[size], new double[size]);
        (wanted, actual, gradients, entering) = (new double[variables], new double[variables], new double[variables * size], new EnteringWaves(size, Array.IndexOf(d.VectorAxes, -1)));
    }

    private double* Fields => point + d.StateRun;

    public void Impose(Side side, int axis, int inward, int place, int facePoint, Lane trace)
    {
        var conditions = side.Conditions;
        trace.CopyTo(d.Lane(point, 0), d.Record);
        for (var i = 0; i < conditions.Length; i++)
        {
            wanted[i] = side.Given![place, facePoint, conditions[i].Given];
        }

        // Values that fix a whole state in which every wave enters are imposed whatever is inside.
        if (conditions.Length >= size && Start(trace) && Solve(conditions, axis, inward, anyDirection: true) && Slowest(axis, inward) > 0)
        {
            Finish(trace);
        }
        else if (Start(trace))
        {
            Solve(conditions, axis, inward, anyDirection: false);
            Finish(trace);
        }
    }

    // A dry inside has no waves, so the search starts from the thinnest water that counts.
    private bool Start(Lane trace)
    {
        var thin = d.Numbers[Uniforms.Thin];
        var dry = d.Law.Depth >= 0 && trace[d.Law.Depth] < thin;
        for (var c = 0; c < size; c++)
        {
            state[c] = !dry ? trace[c] : d.VectorAxes[c] < 0 ? thin : 0;
        }

        return Load(state);
    }

    private void Finish(Lane trace)
    {
        // Where nothing was imposed on a dry inside, it stays dry.
        var untouched = d.Law.Depth >= 0 && state[d.Law.Depth] <= d.Numbers[Uniforms.Thin];
        for (var c = 0; c < size && !untouched; c++)
        {
            trace[c] = state[c];
        }
    }

    // Damped Newton steps. Following the entering waves anew at each step traces their curves, so large changes come out right too.
    private bool Solve(Condition[] conditions, int axis, int inward, bool anyDirection)
    {
        var count = 0;
        for (var iteration = 0; iteration < MostSteps; iteration++)
        {
            // The inside alone says how many waves enter. A step that makes the inflow supersonic cannot free further values.
            var found = FindDirections(axis, inward, anyDirection, iteration == 0 ? -1 : count);
            count = iteration == 0 ? found : count;
            if (found == 0)
            {
                return false;
            }

            Linearise(conditions);
            var reach = NewtonStep(conditions.Length);
            var damping = Math.Min(1, 0.5 / reach);
            for (var attempt = 0; !Move(damping); attempt++, damping /= 2)
            {
                if (attempt == 20)
                {
                    return false;
                }
            }

            if (reach < 1e-9)
            {
                return true;
            }

            // Water let onto dry land can enter no faster than its own waves: hold it at the sonic point.
            if (!anyDirection && d.Law.Depth >= 0 && count < size)
            {
                HoldSubsonic(axis, inward);
            }
        }

        return false;
    }

    private void HoldSubsonic(int axis, int inward)
    {
        for (var attempt = 0; attempt < 200 && Slowest(axis, inward) > 0; attempt++)
        {
            for (var c = 0; c < size; c++)
            {
                state[c] *= d.VectorAxes[c] < 0 ? 1.02 : 1;
            }

            Load(state);
        }
    }

    private double Slowest(int axis, int inward)
    {
        projectors[axis].Run(1, point, Fields, split);
        return inward * d.Lane(split, 0)[inward > 0 ? 0 : d.Law.Waves - 1];
    }

    // Collects the entering waves, the fastest first; or as many waves as before.
    private int FindDirections(int axis, int inward, bool anyDirection, int asBefore)
    {
        stateSizes.Run(1, point, Fields, sizes);
        projectors[axis].Run(1, point, Fields, split);
        if (!waves.Read(d.Lane(split, 0)))
        {
            return 0;
        }

        for (var c = 0; c < size; c++)
        {
            scale[c] = d.Lane(sizes, 0)[c] > 0 ? d.Lane(sizes, 0)[c] : 1;
        }

        entering.Clear();
        for (var i = 0; i < waves.Count; i++)
        {
            var wave = inward > 0 ? waves.Count - 1 - i : i;
            if (anyDirection || (asBefore < 0 ? inward * waves.Speed(wave) >= -1e-9 * waves.Fastest : entering.Count < asBefore))
            {
                entering.Add(waves, wave, scale);
            }
        }

        return entering.Count;
    }

    private void Linearise(Condition[] conditions)
    {
        for (var c = -1; c < size; c++)
        {
            for (var other = 0; other < size; other++)
            {
                d.Lane(point, 0)[other] = state[other] + (other == c ? Probe * scale[c] : 0);
            }

            observe.Run(1, point, Fields, observed);
            for (var i = 0; i < conditions.Length; i++)
            {
                var value = d.Lane(observed, 0)[conditions[i].Observed];
                (c < 0 ? ref actual[i] : ref gradients[(i * size) + c]) = c < 0 ? value : (value - actual[i]) / Probe;
            }
        }
    }

    private double NewtonStep(int conditions)
    {
        Array.Clear(step);
        for (var i = 0; i < conditions; i++)
        {
            entering.Spend(gradients.AsSpan(i * size, size), wanted[i] - actual[i], step);
        }

        return Math.Sqrt(EnteringWaves.Dot(step, step));
    }

    private bool Move(double damping)
    {
        for (var c = 0; c < size; c++)
        {
            trial[c] = state[c] + (damping * step[c] * scale[c]);
        }

        var admissible = Load(trial);
        (admissible ? trial : state).CopyTo(state, 0);
        return admissible;
    }

    private bool Load(double[] values)
    {
        for (var c = 0; c < size; c++)
        {
            d.Lane(point, 0)[c] = values[c];
        }

        return (inspect.Run(1, point, Fields).Hard & 1) == 0;
    }
}
