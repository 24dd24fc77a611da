namespace SpecializedDG.Cli.Commands;

internal static class ListCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("list", "Lists the shipped models and cases.");
        command.SetAction(_ =>
        {
            Print(terminal.Out, "Models", ShippedModels.Names, name => OpeningComment(ShippedModels.Text(name)!));
            Print(terminal.Out, "Cases", ShippedCases.Names, name => ShippedCases.Description(name).Split(". ")[0].TrimEnd('.') + ".");
            terminal.Out.WriteLine("Copy one out with 'sdg new NAME'.");
            return ExitStatus.Done;
        });
        return command;
    }

    private static string OpeningComment(string model) =>
        model.StartsWith('#') ? model.Split('\n')[0].TrimStart('#').Trim().TrimEnd(':', '.') + "." : "";

    private static void Print(TextWriter output, string title, IEnumerable<string> names, Func<string, string> describe)
    {
        var width = names.Select(name => name.Length).DefaultIfEmpty().Max();
        output.WriteLine(title);
        foreach (var name in names)
        {
            output.WriteLine($"  {name.PadRight(width)}  {describe(name)}".TrimEnd());
        }

        output.WriteLine();
    }
}
