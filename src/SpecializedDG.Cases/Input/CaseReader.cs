using SpecializedDG.Cases.Input.Balance;
using SpecializedDG.Cases.Input.Recovery;
using SpecializedDG.Cases.Input.Sections;

namespace SpecializedDG.Cases.Input;

/// <summary>Reads case files.</summary>
public static class CaseReader
{
    internal static readonly string[] Keys =
    [
        "$schema", "description", "model", "parameters", "define", "mesh", "scheme", "fields",
        "sources", "initial", "steady", "guess", "exact", "boundaries", "inflows", "time", "output", "expect",
    ];

    internal static readonly string[] TimeKeys = ["end"];

    /// <summary>Reads and checks a case.</summary>
    /// <param name="path">The case file.</param>
    /// <param name="overrides"><c>KEY=VALUE</c> settings to lay over it.</param>
    /// <param name="share">The share of the cells that this machine will hold.</param>
    /// <exception cref="InputException">The case cannot be run.</exception>
    public static Case Read(string path, IReadOnlyList<string>? overrides = null, double share = 1) =>
        Read(path, overrides ?? [], share, averages: true);

    /// <summary>The same. A model that can dry takes the means of fine data, unless <paramref name="averages"/> is false.</summary>
    internal static Case Read(string path, IReadOnlyList<string> overrides, double share, bool averages)
    {
        var top = Load(path, overrides);
        var files = new CaseFiles(path);
        var modelName = top.Require("model", "\"euler\"");
        var model = new ModelSection(modelName, files);
        var meshSection = new MeshSection(top.Require("mesh", "{ \"x\": [0, 1], \"cells\": [100] }"));
        var (constants, parameters) = model.Expand(meshSection.Dimension, meshSection.Geometry, top["parameters"], top["define"]);
        if (meshSection.Geometry with { Radius = meshSection.Radius(constants) } is var geometry && geometry != meshSection.Geometry)
        {
            (constants, parameters) = model.Expand(meshSection.Dimension, geometry, top["parameters"], top["define"]);
        }

        List<string> warnings = [.. model.Warnings, .. model.GeometryWarnings(constants.Law)];
        var law = WritableVariables.Of(constants.Law, modelName, warnings);
        var written = SchemeSection.Read(top["scheme"], constants);
        void RequireMemory(Mesh box) =>
            Solvers.RequireMemory(path, box, written, share * Solver.EstimateBytes(box, written, law.State.Count, law.Fields.Count));
        var whole = meshSection.Read(constants, RequireMemory);
        var endTime = constants.NotNegative(new Settings(top.Require("time", "{ \"end\": 1 }"), TimeKeys).Require("end", "1"));
        var boundaries = new BoundarySection(top.Require("boundaries", "{ \"all\": \"wall\" }"), whole);
        var trials = TrialReader.Read(top["expect"], constants);

        var rule = Survey.RuleOf(written);
        var inputs = new PointInputs(constants, whole, files, endTime, averages && law.Drying is not null ? rule : null);
        var formulas = new CaseFormulas(inputs, constants.Definitions, top["fields"]);
        var (mesh, solidCells) = meshSection.WithSolids(whole, formulas, RequireMemory);
        var blocks = SchemeSection.Admit(top["scheme"], written, law, mesh, boundaries.HasSegments);
        var output = new OutputSection(constants, law, mesh, written.Degree, endTime).Read(top["output"], warnings);
        WritableVariables.RequireRoom(law, output, top);
        var survey = new Survey(mesh, written, endTime);
        var fields = survey.OnFaces(
            new PointProgram(formulas.Inputs, formulas.Fields, formulas.FieldRequirements).Evaluate, law.Fields.Count);
        var sources = SourceSection.Read(top["sources"], formulas, survey);
        var recovery = new StateRecovery(formulas, top["guess"], mayDry: written.Space == Space.Collocated);
        PointFunction? ReadExact() => top["exact"] is { } section ? survey.AtEnd(recovery.Read(section), law.State.Count) : null;

        // An exact solution that only measures the run is read last, so that what it uses stays out of the identity.
        var withExact = top["initial"] is null || boundaries.UsesExact;
        var exact = withExact ? ReadExact() : null;
        var initial = top["initial"] is { } given ? recovery.Read(given) : exact ?? throw Missing(top, constants);
        var problem = new Problem
        {
            Mesh = mesh,
            Parameters = parameters,
            Fields = top["fields"] is null ? null : fields,
            SourceMaps = sources?.Maps,
            SourceMapChanges = sources?.MapChanges ?? [],
            SourceSeries = sources?.Series,
            Initial = survey.AtStart(initial, law.State.Count),
            Steady = SteadySection.Read(top["steady"], written, initial, recovery, survey, law.State.Count),
            Boundaries = boundaries.Read(formulas, exact, survey, written, warnings),
            Inflows = WaterSupply.Inflows(formulas, top["inflows"], constants, written, survey),
        };
        var definitions = constants.Definitions.Intersect(formulas.Used.Union(meshSection.Used)).ToList();
        var isAveraged = inputs.Uses.Any(use => use.IsAveraged);
        exact ??= ReadExact();
        var review = new FileReview(formulas, mesh);
        warnings.AddRange(review.Warnings(rule.Nodes.Count));
        warnings.AddRange(IdleDefinitions(top, constants.Definitions));
        warnings.AddRange(PeriodicSeams.Warnings(law, problem, top["fields"], survey));
        var scheme = SchemeSection.Complete(written, law, written.Equilibrium ?? BlockChoice.Nearest(law, problem, blocks));

        var json = JsonOf.Members(Keys.Where(key => key != "$schema"), key => (key, key switch
        {
            "model" => model.Name,
            "parameters" => JsonOf.Members(law.Parameters, parameter => (parameter.Key, parameter.Value)),
            "mesh" => meshSection.ToJson(mesh),
            "scheme" => SchemeSection.ToJson(scheme),
            "fields" => JsonOf.Members(law.Fields, field =>
                (field.Name, top["fields"]?.Children.FirstOrDefault(node => node.Name == field.Name)?.ToJson() ?? 0)),
            "steady" => SteadySection.ToJson(top["steady"]),
            "boundaries" => boundaries.ToJson(),
            "time" => new JsonObject { ["end"] = endTime },
            "output" => OutputSection.ToJson(output, law),
            _ => top[key]?.ToJson(),
        }));
        return new()
        {
            Path = path,
            Overrides = overrides,
            Description = top["description"]?.String() ?? "",
            ModelText = model.Text,
            ModelPath = model.Path,
            Model = model.Model,
            Law = law,
            Problem = problem,
            SolidCells = solidCells,
            CoordinateSystem = review.CoordinateSystem,
            Sources = sources?.Terms,
            Scheme = scheme,
            WrittenScheme = written,
            EndTime = endTime,
            Output = output,
            Exact = exact,
            Trials = trials,
            Json = JsonElement.Parse(json.ToJsonString()),
            IdentityUntil = new CaseIdentity(json, withExact, definitions, inputs, isAveraged).Until,
            Files = [.. files.Named.Values.Prepend(path).Select(Path.GetFullPath).Distinct()],
            Warnings = warnings,
        };
    }

    private static Settings Load(string path, IReadOnlyList<string> overrides)
    {
        var root = JsonText.ParseFile(path, TextFile.ReadSource(path));
        foreach (var setting in root.IsObject ? overrides : [])
        {
            Overrides.Apply(root, path, setting);
        }

        return new(root, Keys);
    }

    /// <summary>A misspelt name in <c>--set define.NAME</c> is a new definition, and would silently leave the run as it was.</summary>
    private static IEnumerable<string> IdleDefinitions(Settings top, IReadOnlyList<Node> definitions) =>
        from node in definitions
        where node.IsOverride && !Keys.Where(key => key != "description").SelectMany(key => top[key]?.Descendants() ?? [])
            .Any(formula => Regex.IsMatch(formula.Text, $@"(?<!\w){Regex.Escape(node.Name)}(?!\w)"))
        select node.Describe(
            $"no formula uses '{node.Name}'.{Spelling.Suggest(node.Name, definitions.Except([node]).Select(other => other.Name))}");

    private static InputException Missing(Settings top, Scope constants) =>
        top.Missing("initial", $"{{ {string.Join(", ", constants.Law.StateVariables.Select(variable => $"\"{variable.Name}\": ..."))} }}");
}
