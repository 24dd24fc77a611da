using System.Text;

namespace SpecializedDG.Cli.Commands;

internal static class NewCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("name") { Description = "A model or a case from 'sdg list'. A case's folder may be left out." };
        var destination = new Argument<string?>("destination") { Description = "The file to write, or a folder for it. Default: here." };
        destination.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command("new", "Copies out a shipped model or case as a starting point.") { name, destination };
        command.SetAction(parsed =>
        {
            var files = Place(Find(parsed.GetRequiredValue(name)), parsed.GetValue(destination) ?? "");

            // Cases may share a data file, and an equal copy is as good as a new one.
            var missing = files.Where((file, number) => number == 0 || !File.Exists(file.Path)
                || !File.ReadAllBytes(file.Path).SequenceEqual(file.Content)).ToList();
            if (missing.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } taken)
            {
                throw new InputException(
                    $"{taken}: exists already, and stays as it is. Name another file or folder after the model or case.");
            }

            foreach (var (path, content) in missing)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                File.WriteAllBytes(path, content);
                terminal.Out.WriteLine(path);
            }

            return ExitStatus.Done;
        });
        return command;
    }

    private static IReadOnlyList<(string Path, byte[] Content)> Find(string name)
    {
        var bare = Path.GetExtension(name) is ".law" or ".json" ? Path.ChangeExtension(name, null) : name;
        if (!name.EndsWith(".json", StringComparison.Ordinal) && ShippedModels.Text(bare) is { } text)
        {
            return [($"{bare}.law", Encoding.UTF8.GetBytes(text))];
        }

        var matches = ShippedCases.Names.Where(shipped => $"/cases/{shipped}".EndsWith($"/{bare}", StringComparison.Ordinal)).ToList();
        var known = ShippedModels.Names.Concat(ShippedCases.Names).Concat(ShippedCases.Names.Select(shipped => shipped.Split('/')[^1]));
        return matches switch
        {
            [var only] => ShippedCases.Files(only),
            [] => throw new InputException(
                $"No shipped model or case is called '{name}'.{Spelling.Suggest(bare, known)} 'sdg list' shows them all."),
            _ => throw new InputException($"Several cases are called '{name}'. Name one of {string.Join(", ", matches)}."),
        };
    }

    private static List<(string Path, byte[] Content)> Place(IReadOnlyList<(string Path, byte[] Content)> files, string destination)
    {
        var namesFile = !Directory.Exists(destination)
            && Path.GetExtension(destination).ToUpperInvariant() is ".LAW" or ".JSON" or ".JSONC";
        var folder = namesFile ? Path.GetDirectoryName(destination)! : destination;
        return [.. files.Select(
            (file, number) => (number == 0 && namesFile ? destination : Path.Combine(folder, file.Path), file.Content))];
    }
}
