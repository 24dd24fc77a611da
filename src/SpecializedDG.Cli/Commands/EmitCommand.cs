using SpecializedDG.Cases.Data;
using SpecializedDG.Compilation;
using SpecializedDG.Generators.Pipeline;
using SpecializedDG.Language;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Cli.Commands;

internal static class EmitCommand
{
    private const string Stretched = "stretched";

    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("model") { Description = "A .law file, or the name of a shipped model." };
        var dimension = ValueOptions.Number("--dimension", "The number of axes. Default: the model's lowest.", 1, 3);
        var degree = ValueOptions.Number("--degree", "The polynomial degree. Default: 2.", 0, Scheme.MaxDegree);
        var space = ValueOptions.Word("--space", "Default: collocated.", ValueOptions.Spaces.Keys);
        var equilibrium = ValueOptions.Plain<string>("--equilibrium", "A block's name, or none. Default: the first block.", "NAME");
        var flux = ValueOptions.Plain<string>("--flux", "The numerical flux. Default: the block's own choice, or rusanov.", "NAME");
        var parameters = ValueOptions.Plain<string[]>(
            "--parameter", "A parameter's value, such as gamma=5/3. May be repeated.", "NAME=VALUE");
        var vectors = ValueOptions.Word(
            "--vectors", "Vector512<double> or Vector<double>. Default: what this machine runs.", ["wide", "portable"]);
        var coordinates = ValueOptions.Word(
            "--coordinates", "The kind of mesh. Default: cartesian, with equal cells.", [.. Geometry.Names, Stretched]);
        var components = ValueOptions.Number("--components", "The components of a vector. Default: one for each axis.", 1, 3);
        var command = new Command("emit", "Prints the C# that is generated from a model.")
        {
            model, dimension, degree, space, equilibrium, flux, parameters, vectors, coordinates, components,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(model);
            var text = Read(path);
            var scheme = new Scheme
            {
                Space = ValueOptions.Spaces[parsed.GetValue(space) ?? "collocated"],
                Degree = parsed.GetValue(degree) ?? new Scheme().Degree,
                Equilibrium = parsed.GetValue(equilibrium),
                Flux = parsed.GetValue(flux),
            };
            var kind = parsed.GetValue(coordinates) ?? Geometry.Plain.Coordinates;
            var axes = parsed.GetValue(dimension) ?? (IsGeographic(kind) ? 2 : (int?)null) ?? Model.Read(text).Model?.Dimensions.Min() ?? 1;
            var request = new KernelRequest(text, path, axes, scheme, Parameters(parsed.GetValue(parameters) ?? []))
            {
                Geometry = GeometryOf(kind, axes, parsed.GetValue(components)),
            };
            request = parsed.GetValue(vectors) is { } width ? request with { WideVectors = width == "wide" } : request;
            terminal.Out.Write(KernelProvider.Listing(request));
            return ExitStatus.Done;
        });
        return command;
    }

    private static bool IsGeographic(string kind) => kind == Geometry.Names[(int)Coordinates.Geographic];

    private static Geometry GeometryOf(string kind, int dimension, int? components) =>
        IsGeographic(kind) && dimension != 2 ? throw new InputException("--dimension: a geographic mesh is 2D. Leave this out.")
        : components < dimension ? throw new InputException($"--components: a vector has at least {dimension} in {dimension}D.")
        : new()
        {
            Coordinates = kind == Stretched ? Geometry.Plain.Coordinates : kind,
            IsStretched = kind != Geometry.Plain.Coordinates,
            Components = components,
        };

    private static string Read(string path) => File.Exists(path) || Path.HasExtension(path)
        ? TextFile.ReadSource(path)
        : ShippedModels.Text(path) ?? throw new InputException(
            $"{path}: is neither a file nor a shipped model.{Spelling.Suggest(path, ShippedModels.Names)} The "
            + $"shipped models are {string.Join(", ", ShippedModels.Names)}.");

    private static Dictionary<string, double> Parameters(string[] settings)
    {
        var parameters = new Dictionary<string, double>();
        foreach (var setting in settings)
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [var name, var text]
                || KernelSetting.Number(text) is not { } value)
            {
                throw new InputException($"--parameter: '{setting}' is not a name with a number or a fraction. Write it like gamma=5/3.");
            }

            parameters[name] = value;
        }

        return parameters;
    }
}
