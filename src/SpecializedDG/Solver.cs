using SpecializedDG.Boundaries;
using SpecializedDG.Sharing;
using SpecializedDG.Spaces;
using SpecializedDG.Staging;
using SpecializedDG.Stepping;

namespace SpecializedDG;

/// <summary>Advances a problem in time. With several ranks, every rank makes the same calls.</summary>
public sealed class Solver : IDisposable
{
    /// <summary>Water thinner than this share of the greatest initial depth is too thin to carry a velocity.</summary>
    private const double ThinShare = 1e-7;

    private readonly Plan plan;
    private readonly MeshData data;
    private readonly UniformBlock uniforms;
    private readonly StageRunner runner;
    private readonly RungeKutta integrator;
    private readonly StepControl control;

    /// <summary>Lays the initial data on the mesh.</summary>
    /// <exception cref="ArgumentException">The problem is inconsistent, or the model has no kernels for it.</exception>
    /// <exception cref="BreakdownException">The initial state is not admissible.</exception>
    public Solver(CompiledModel model, Problem problem, Scheme scheme, SolverOptions? options = null)
    {
        options ??= new SolverOptions();
        plan = new Plan(Validate(model, problem, scheme), scheme, problem.Steady is not null, options.WideVectors);
        var isShaped = !problem.Mesh.IsUniform || problem.Mesh.Solid is not null
            || problem.Boundaries.Any(side => side.Kind == BoundaryKind.Segments);
        if (isShaped && (plan.IsModal || plan.LimitsSlopes))
        {
            throw new ArgumentException(
                "The modal space and the slope limiter need equal Cartesian cells, none solid, and one boundary on each side.", nameof(scheme));
        }

        var grid = new Grid(problem, plan.Lanes, options.Communicator);
        (data, uniforms) = (new MeshData(plan, grid, problem), new UniformBlock(problem.Mesh, plan.Components, plan.Law.SourceSeries));
        var halo = new Halo(grid, options.Communicator, Math.Max(data.Steady?.State.Values ?? plan.ValuesPerCell, data.Fields.Values));
        var state = Initialise(problem, halo, options.Communicator);
        var stage = new Stage(state, uniforms) { Watches = scheme is { Limiter: Limiter.Auto, Degree: > 0 } };
        var sides = problem.Boundaries.Select((_, side) => (grid.IsPhysical(side) ? Coverage.Of(plan, grid, side) : [])
            .Select(coverage => new Side(plan, problem, grid, uniforms, side, coverage)).ToArray());
        runner = new StageRunner(plan, data, stage, [.. sides], halo, options);
        try
        {
            integrator = new RungeKutta(plan, grid, runner, state);
            if (data.Steady is { } steady)
            {
                halo.Exchange(steady.State);
                runner.RecordSteady(steady, integrator.Scratch);
                Unsteadiness = new SteadyCheck(plan, data, steady, uniforms).Unsteadiness(options.Communicator);
            }

            if (runner.Begin(state, integrator.Scratch) is { Exists: true } fault)
            {
                throw fault.ToException(plan, grid.Mesh, 0);
            }

            var (limited, _) = runner.DrainCounts();
            control = new StepControl(plan, data, runner, integrator, options.Communicator);
            control.Progress = new() { LimitedCells = plan.Adapts ? 0 : limited };
        }
        catch
        {
            runner.Dispose();
            throw;
        }

        state.CopyTo(data.Initial);
        (Start, Solution) = (new(plan, data, uniforms, () => data.Initial), new(plan, data, uniforms, () => integrator.State));
    }

    /// <summary>The scheme with its equilibrium, flux and integrator filled in.</summary>
    public Scheme Scheme => plan.Scheme;

    /// <summary>How far the run has come.</summary>
    public Progress Progress => control.Progress;

    /// <summary>The current solution: a view that follows the solver.</summary>
    public Solution Solution { get; }

    /// <summary>The solution at time 0.</summary>
    public Solution Start { get; }

    /// <summary>
    /// How far <see cref="Problem.Steady"/> is from steady: the share of its fluxes and sources that fails to cancel.
    /// It is near 0 for a steady state that the mesh resolves, and near 1 where nothing cancels.
    /// </summary>
    public double Unsteadiness { get; }

    /// <summary>In a model that can dry, about the net volume that has come in through <see cref="Boundary.Outflow"/> sides.</summary>
    public double GainThroughOutflow => control.Gain;

    /// <summary>The number of values that <see cref="SaveCell"/> writes.</summary>
    public int ValuesPerCell => plan.ValuesPerCell;

    /// <summary>Whether the last of those values tells if the cell is in subcells.</summary>
    public bool HasSubcellModes => plan.Adapts;

    /// <summary>The memory in bytes that solvers of this size need, over all ranks.</summary>
    public static double EstimateBytes(Mesh mesh, Scheme scheme, int components, int fields)
    {
        var basis = Basis.For(scheme, mesh.Dimension);
        var copies = (Tableau.Of(scheme).LastBase is null ? 4.0 : 5.0) * (scheme.Space == Space.Modal ? 2 : 1);
        var states = copies * basis.Coefficients * components;
        var profiles = scheme is { Limiter: Limiter.None } or { Limiter: Limiter.Auto, Space: Space.Collocated }
            ? 1
            : (1 + (3 * mesh.Dimension)) * ((2 * components) + fields);
        return sizeof(double) * StoredCells(mesh) * (states + profiles + (basis.FieldSlots * fields));
    }

    /// <summary>The same for a problem, whose steady state takes memory too.</summary>
    public static double EstimateBytes(Problem problem, Scheme scheme, int components, int fields)
    {
        var basis = Basis.For(scheme, problem.Mesh.Dimension);
        var steady = problem.Steady is null ? 0 : (basis.FieldSlots + (2 * basis.Coefficients)) * components;
        return EstimateBytes(problem.Mesh, scheme, components, fields) + (sizeof(double) * StoredCells(problem.Mesh) * steady);
    }

    /// <summary>The greatest <see cref="Scheme.Cfl"/> that is known to be linearly stable on this mesh.</summary>
    public static double StableCfl(Mesh mesh, Scheme scheme) => new StepSize(mesh, scheme with { Cfl = 1 }).StableCfl;

    /// <summary>Takes one step, which ends exactly on <paramref name="until"/> if that is in reach, and leaves no minute rest.</summary>
    /// <exception cref="BreakdownException">No step gives an admissible state, or the step has collapsed.</exception>
    public void Advance(double until)
    {
        if (!(until > Progress.Time && double.IsFinite(until)))
        {
            throw new ArgumentOutOfRangeException(nameof(until), until, "A step must end at a finite time after the current one.");
        }

        control.Advance(until);
    }

    /// <summary>Steps until the given time.</summary>
    /// <exception cref="BreakdownException">No step gives an admissible state, or the step has collapsed.</exception>
    public void Run(double until)
    {
        while (Progress.Time < until)
        {
            Advance(until);
        }
    }

    /// <summary>Copies what a cell of the solution's block stores, in a form that is free of vector width, threads and ranks.</summary>
    public void SaveCell(int cell, Span<double> values)
    {
        var (stored, isSolid) = (integrator.State.Cell(data.Grid.CellOf(cell)), data.Grid.IsSolid(data.Grid.CellOf(cell)));
        for (var i = 0; i < plan.ValuesPerCell; i++)
        {
            values[i] = isSolid ? 0 : stored[i];
        }
    }

    /// <summary>
    /// Puts back what <see cref="SaveCell"/> gave. Follow the last cell with <see cref="Restore"/>.
    /// A cell that lacks the last value, which says whether it is in subcells, goes on as a polynomial.
    /// </summary>
    public void LoadCell(int cell, ReadOnlySpan<double> values)
    {
        var stored = integrator.State.Cell(data.Grid.CellOf(cell));
        for (var i = 0; i < plan.ValuesPerCell && !data.Grid.IsSolid(data.Grid.CellOf(cell)); i++)
        {
            stored[i] = plan.Adapts && i == plan.Evolving && i == values.Length ? CellMode.Polynomial : values[i];
        }
    }

    /// <summary>The few numbers that one step hands to the next, the same on every rank.</summary>
    public double[] SaveStepMemory() => [.. control.Memory];

    /// <summary>Continues a saved run of the same problem and scheme, to the same bits.</summary>
    public void Restore(Progress progress, ReadOnlySpan<double> stepMemory)
    {
        // Older saves lack the last two numbers.
        ArgumentOutOfRangeException.ThrowIfLessThan(stepMemory.Length, control.Memory.Length - 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stepMemory.Length, control.Memory.Length);
        stepMemory.CopyTo(control.Memory);
        control.Progress = progress;
        runner.Resume(integrator.State);
    }

    /// <summary>Ends the threads. The solutions stay readable.</summary>
    public void Dispose() => runner.Dispose();

    private static double StoredCells(Mesh mesh) =>
        mesh.Axes.Select((axis, i) => axis.Cells + (i == 0 ? 16.0 : 2.0)).Aggregate((a, b) => a * b);

    private static CompiledPlan Validate(CompiledModel model, Problem problem, Scheme scheme)
    {
        var (dimension, sides) = (problem.Mesh.Dimension, problem.Boundaries);
        if (sides.Count != 2 * dimension || sides.Chunk(2).Any(pair => pair[0] == Boundary.Periodic != (pair[1] == Boundary.Periodic)))
        {
            throw new ArgumentException(
                $"A mesh in {dimension}D needs {2 * dimension} boundaries, and a periodic one needs a periodic opposite.", nameof(problem));
        }

        if (sides.Where((side, i) => side == Boundary.Periodic && !problem.Mesh.MayBePeriodic(i / 2)).Any())
        {
            throw new ArgumentException("A radius, a colatitude or a latitude cannot be periodic.", nameof(problem));
        }

        if (scheme.Cfl is not (null or > 0) || !(scheme.TvbConstant >= 0))
        {
            throw new ArgumentException("The CFL number must be above 0, and the TVB constant not below it.", nameof(scheme));
        }

        if (problem.Steady is not null && scheme.Space == Space.Modal)
        {
            throw new ArgumentException("Only the collocated space holds a given steady state.", nameof(scheme));
        }

        var geometry = ScaleFactors.Key(problem.Mesh.CoordinatesName, !problem.Mesh.IsUniform, problem.Mesh.Components);
        var plan = model.Find(dimension, geometry, scheme, problem.Parameters) ?? throw new ArgumentException(
            $"No kernels of '{model.Name}' were generated for {dimension}D, the {scheme.Space} space, degree {scheme.Degree}, equilibrium "
            + $"'{scheme.Equilibrium ?? "(default)"}', flux '{scheme.Flux ?? "(default)"}' and these parameters. "
            + (geometry.Length > 0 ? $"The mesh needs those for '{geometry}'. " : "") + "List them in the project file.");
        if ((plan.Law.SourceMaps > 0 && problem.SourceMaps is null) || (plan.Law.SourceSeries > 0 && problem.SourceSeries is null))
        {
            throw new ArgumentException("These kernels have sources that read data, and the problem gives none.", nameof(problem));
        }

        var drains = sides.Any(side => side.Parts.Any(part => part.Boundary == Boundary.Drain));
        return drains && (plan.Law.Depth < 0 || !plan.Law.State.Any(variable => variable.IsVector))
            ? throw new ArgumentException("A drain needs a model that can dry and has a vector for its discharge.", nameof(problem))
            : plan;
    }

    private PackArray Initialise(Problem problem, Halo halo, Communicator communicator)
    {
        var (state, initial) = (new PackArray(data.Grid, plan.ValuesPerCell), new InitialData(plan, problem, data));
        initial.Fill(state);
        halo.Exchange(data.Fields);
        halo.Exchange(state);
        state.CopyTo(data.Initial);
        initial.FindSlopes();
        double[] overall = [.. initial.Greatest, initial.SourceFieldPresent ? 1 : 0];
        communicator.Max(overall);

        // A domain that starts dry has only its cells to give it a scale.
        var depth = plan.Law.Depth < 0 ? 0 : overall[plan.Law.Depth];
        uniforms[Uniforms.Thin] = ThinShare * (depth > 0 ? depth : uniforms[Uniforms.Spacing]);
        uniforms.Set(Uniforms.Magnitudes, overall.AsSpan(0, plan.Components));
        data.HasSources = plan.Law.HasSources && overall[^1] > 0;
        data.LeastSizes = plan.Law.Positive.Count == 0 ? overall[..^1] : [];
        return state;
    }
}
