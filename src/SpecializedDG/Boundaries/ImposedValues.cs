namespace SpecializedDG.Boundaries;

/// <summary>Moves an outside trace along the entering waves until it has a boundary's values, or as many as those waves can set.</summary>
internal sealed class ImposedValues(Plan plan, UniformBlock uniforms, Arena arena)
{
    /// <summary>Enough damped steps to change a state by twenty orders of magnitude.</summary>
    private const int MostSteps = 120;

    /// <summary>A step changes the state by at most this share of its size.</summary>
    private const double LongestStep = 0.5;

    /// <summary>A step that is still not admissible after this many halvings is given up.</summary>
    private const int MostHalvings = 20;

    /// <summary>A relative step, or a share of the greatest speed, that counts as 0.</summary>
    private const double Negligible = 1e-9;

    /// <summary>The relative step of a finite difference.</summary>
    private const double Probe = 1e-7;

    /// <summary>A size this small, such as the far tail of a dye, counts as none: its square would soon underflow.</summary>
    private const double Vanished = 1e-100;

    private readonly int size = plan.Components;
    private readonly int[] variableAxes = plan.Law.AxesOf(plan.Law.Variables);
    private readonly Characteristics waves = new(plan.Components, plan.Law.Waves);
    private readonly WaveSplitter splitter = new(plan.Components);
    private readonly EnteringWaves entering = new(plan.Components, Array.IndexOf(plan.VectorAxes, -1));
    private readonly Vectors point = arena.Vectors(plan.Record), observed = arena.Vectors(Rows(plan));
    private readonly Vectors split = arena.Vectors(plan.SplitLength), sizes = arena.Vectors(plan.Components);
    private readonly Vectors speeds = arena.Vectors(plan.Law.Waves);
    private readonly double[] state = new double[plan.Components], trial = new double[plan.Components];
    private readonly double[] step = new double[plan.Components], scale = new double[plan.Components];
    private readonly double[] widest = new double[plan.Components];
    private readonly double[] wanted = new double[Rows(plan)], actual = new double[Rows(plan)];
    private readonly double[] gradients = new double[Rows(plan) * plan.Components];

    /// <summary>The waves along which the state may move.</summary>
    private enum Freedom
    {
        AllWaves,
        EnteringWaves,

        /// <summary>Those that enter, but never the slowest.</summary>
        SubsonicWaves,

        /// <summary>All, with the slowest held at rest.</summary>
        Sonic,
    }

    private In<State> State => point.As<State>();

    private In<Fields> Fields => (point + size).As<Fields>();

    /// <summary>Returns whether the trace now carries a given inflow of water, or none, that the flux must not alter.</summary>
    public bool Impose(Side side, int axis, int inward, int place, int facePoint, Lane trace)
    {
        var conditions = side.Conditions;
        trace.CopyTo(point.Lane(0), plan.Record);
        for (var i = 0; i < conditions.Length; i++)
        {
            wanted[i] = side.Given![place, facePoint, conditions[i].Given];
        }

        // Values that fix a state in which every wave enters are imposed whatever is inside.
        var fixesFlow = conditions.Length >= size || FixesDepthAndSpeed(conditions, axis, trace);
        if (fixesFlow && Start(trace) && Solve(conditions, axis, inward, Freedom.AllWaves) && Speed(axis, inward, slowest: true) > 0)
        {
            Finish(trace);
            return IsGivenInflow(conditions, axis, inward);
        }

        // Other values leave a supersonic inflow open, and it would keep whatever speed a passing front gave it.
        // So water enters no faster than its own waves, unless it did from the start.
        var capped = plan.Law.Depth >= 0 && !StartedSupersonic(side.Start(place)[(facePoint * plan.Record)..], axis, inward);
        if (!Start(trace))
        {
            return false;
        }

        var solved = Solve(conditions, axis, inward, capped ? Freedom.SubsonicWaves : Freedom.EnteringWaves);
        if (capped && Load(state) && Speed(axis, inward, slowest: true) > 0)
        {
            solved = Solve(conditions, axis, inward, Freedom.Sonic);
        }

        Finish(trace);
        return solved && IsGivenInflow(conditions, axis, inward);
    }

    // One for each variable that a boundary may give, and one for the slowest speed.
    private static int Rows(Plan plan) => plan.Law.AxesOf(plan.Law.Variables).Length + 1;

    private bool IsGivenInflow(Condition[] conditions, int axis, int inward) =>
        plan.Law.Depth >= 0 && state[plan.Law.Depth] > uniforms.Thin
        && variableAxes[conditions[0].Observed] == axis && inward * wanted[0] >= 0;

    // In water, a velocity or discharge and anything that grows with the depth do.
    private bool FixesDepthAndSpeed(Condition[] conditions, int axis, Lane trace)
    {
        if (plan.Law.Depth < 0 || conditions.Length < 2 || variableAxes[conditions[0].Observed] != axis
            || variableAxes[conditions[^1].Observed] >= 0 || !Start(trace))
        {
            return false;
        }

        Observe(conditions, 1, actual);
        Observe(conditions, 2, gradients);
        for (var i = 0; i < conditions.Length; i++)
        {
            if (variableAxes[conditions[i].Observed] < 0 && gradients[i] != actual[i])
            {
                return true;
            }
        }

        return false;
    }

    private bool StartedSupersonic(ReadOnlySpan<double> start, int axis, int inward) =>
        start[plan.Law.Depth] > uniforms.Thin && Load(start) && Speed(axis, inward, slowest: true) > 0;

    // A dry inside has no waves, so the search starts from the thinnest water that counts.
    private bool Start(Lane trace)
    {
        var thin = uniforms.Thin;
        var dry = plan.Law.Depth >= 0 && trace[plan.Law.Depth] < thin;
        for (var c = 0; c < size; c++)
        {
            state[c] = !dry ? trace[c] : plan.VectorAxes[c] < 0 ? thin : 0;
        }

        return Load(state);
    }

    private void Finish(Lane trace)
    {
        // Where nothing was imposed on a dry inside, it stays dry.
        var untouched = plan.Law.Depth >= 0 && state[plan.Law.Depth] <= uniforms.Thin;
        for (var c = 0; c < size && !untouched; c++)
        {
            trace[c] = state[c];
        }
    }

    // Damped Newton steps. Following the entering waves anew at each step traces their curves, so large changes come out right too.
    private bool Solve(Condition[] conditions, int axis, int inward, Freedom freedom)
    {
        var count = 0;
        Array.Clear(widest);
        for (var iteration = 0; iteration < MostSteps; iteration++)
        {
            // The inside alone says how many waves enter. A step that makes the inflow supersonic cannot free further values.
            var found = FindDirections(axis, inward, freedom, iteration == 0 ? -1 : count);
            count = iteration == 0 ? found : count;
            if (found == 0)
            {
                return false;
            }

            var fastest = inward * waves.Speed(inward > 0 ? waves.Count - 1 : 0);
            var reach = NewtonStep(conditions, axis, inward, freedom == Freedom.Sonic);
            var damping = Math.Min(1, LongestStep / Strain());
            for (var attempt = 0; !Move(damping); attempt++, damping /= 2)
            {
                if (attempt == MostHalvings)
                {
                    return false;
                }
            }

            // An outflow chokes at the sonic point. No value beyond it can be felt inside, be it a vacuum or dry land.
            if (freedom != Freedom.AllWaves && Speed(axis, inward, slowest: false) is < 0 and var overshoot)
            {
                Move(damping * overshoot / (Math.Max(fastest, 0) - overshoot));
                return false;
            }

            if (reach < Negligible || (plan.Law.Depth >= 0 && state[plan.Law.Depth] < uniforms.Thin))
            {
                return true;
            }
        }

        return false;
    }

    // The inward speed of the slowest or the fastest wave of the loaded state.
    private double Speed(int axis, int inward, bool slowest)
    {
        plan.Kernels.Waves[axis].Run(new(State, Fields, speeds.As<Results>()));
        return inward * speeds.Lane(0)[(inward > 0) == slowest ? 0 : plan.Law.Waves - 1];
    }

    // Collects the entering waves, the fastest first; or as many waves as before.
    private int FindDirections(int axis, int inward, Freedom freedom, int asBefore)
    {
        plan.Kernels.StateSizes.Run(new(State, Fields, sizes.As<Results>()));
        plan.Kernels.Projectors[axis].Run(new(State, Fields, split.As<Results>()));
        if (!waves.Read(split.Lane(0)))
        {
            return 0;
        }

        for (var c = 0; c < size; c++)
        {
            scale[c] = sizes.Lane(0)[c] > Vanished ? sizes.Lane(0)[c] : 1;
        }

        if (plan.Kernels.Matrix[axis].Exists)
        {
            plan.Kernels.Matrix[axis].Run(new(State, Fields, split.As<Results>()));
            if (!splitter.Split(split.Lane(0), waves.Fastest, inward, scale, waves.Projectors))
            {
                return 0;
            }
        }

        entering.Clear();
        for (var i = 0; i < waves.Count; i++)
        {
            // The slowest wave serves to hold an inflow at the sonic point, which comes before all else.
            var rank = freedom == Freedom.Sonic ? (i + waves.Count - 1) % waves.Count : i;
            var wave = inward > 0 ? waves.Count - 1 - rank : rank;
            var enters = asBefore < 0 ? inward * waves.Speed(wave) >= -Negligible * waves.Fastest : entering.Count < asBefore;
            if (freedom is Freedom.AllWaves or Freedom.Sonic || (enters && (freedom == Freedom.EnteringWaves || rank < waves.Count - 1)))
            {
                entering.Add(waves, wave, scale);
            }
        }

        return entering.Count;
    }

    private void Observe(Condition[] conditions, double factor, double[] values)
    {
        for (var c = 0; c < size; c++)
        {
            point.Lane(0)[c] = factor * state[c];
        }

        plan.Kernels.Observe.Run(new(State, Fields, observed.As<Results>()));
        for (var i = 0; i < conditions.Length; i++)
        {
            values[i] = observed.Lane(0)[conditions[i].Observed];
        }
    }

    // The conditions' values and gradients are followed by those of the slowest speed.
    private void Linearise(Condition[] conditions, int axis, int inward, bool sonic)
    {
        for (var c = -1; c < size; c++)
        {
            for (var other = 0; other < size; other++)
            {
                point.Lane(0)[other] = state[other] + (other == c ? Probe * scale[c] : 0);
            }

            plan.Kernels.Observe.Run(new(State, Fields, observed.As<Results>()));
            for (var i = 0; i < conditions.Length + (sonic ? 1 : 0); i++)
            {
                var value = i < conditions.Length ? observed.Lane(0)[conditions[i].Observed] : Speed(axis, inward, slowest: true);
                (c < 0 ? ref actual[i] : ref gradients[(i * size) + c]) = c < 0 ? value : (value - actual[i]) / Probe;
            }
        }
    }

    private double NewtonStep(Condition[] conditions, int axis, int inward, bool sonic)
    {
        Linearise(conditions, axis, inward, sonic);
        Array.Clear(step);
        if (sonic)
        {
            entering.Spend(gradients.AsSpan(conditions.Length * size, size), -actual[conditions.Length], step);
        }

        for (var i = 0; i < conditions.Length; i++)
        {
            entering.Spend(gradients.AsSpan(i * size, size), wanted[i] - actual[i], step);
        }

        // What passes through 0 has no size there, and keeps the greatest that it had.
        var sum = 0.0;
        for (var c = 0; c < size; c++)
        {
            widest[c] = plan.Law.MayVanish[c] ? Math.Max(widest[c], scale[c]) : scale[c];
            sum += step[c] * scale[c] / widest[c] * (step[c] * scale[c] / widest[c]);
        }

        return Math.Sqrt(sum);
    }

    // The step's relative change of what cannot vanish. Steps in proportion to anything else would never take it through 0.
    private double Strain()
    {
        var sum = 0.0;
        for (var c = 0; c < size; c++)
        {
            sum += plan.Law.MayVanish[c] ? 0 : step[c] * step[c];
        }

        return Math.Sqrt(sum);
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

    private bool Load(ReadOnlySpan<double> values)
    {
        for (var c = 0; c < size; c++)
        {
            point.Lane(0)[c] = values[c];
        }

        return (plan.Kernels.Inspect.Run(new(State, Fields)).Hard & 1) == 0;
    }
}
