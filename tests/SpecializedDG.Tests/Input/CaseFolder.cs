using SpecializedDG.Cases;
using SpecializedDG.Cases.Input;
using SpecializedDG.Language.Algebra;

namespace SpecializedDG.Tests.Input;

/// <summary>A folder for the files of one test, and two plain cases to vary by settings.</summary>
public abstract class CaseFolder : IDisposable
{
    protected const string Gas = """
        {
          "model": "euler",
          "mesh": { "x": [0, 1], "cells": [4] },
          "initial": { "rho": 1, "u": 0, "p": 1 },
          "boundaries": { "all": "wall" },
          "time": { "end": 1 }
        }
        """;

    protected const string Water = """
        {
          "model": "shallow_water",
          "mesh": { "x": [0, 1], "cells": [4] },
          "initial": { "surface": 1, "q": 0 },
          "boundaries": { "all": "wall" },
          "time": { "end": 1 }
        }
        """;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("sdg case é ").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>The components of a function at one point, which is on a face if <paramref name="hair"/> moves it along x.</summary>
    protected static double[] At(PointFunction function, int components, double x, double y = 0, double t = 0, double hair = 0)
    {
        var values = new double[components];
        function(new([x, y, 0], [x + hair, y, 0], t), values);
        return values;
    }

    protected static double[] InitialAt(Case source, double x, double y = 0) => At(source.Problem.Initial, source.Law.State.Count, x, y);

    /// <summary>A variable of the initial state, from the model's definition of it.</summary>
    protected static double[] VariableAt(Case source, string name, double x, double y = 0)
    {
        var law = source.Law;
        var fields = source.Problem.Fields is { } given ? At(given, law.Fields.Count, x, y) : new double[law.Fields.Count];
        var known = law.State.Concat(law.Fields).Zip(InitialAt(source, x, y).Concat(fields)).ToDictionary();
        return law.Variables.Single(variable => variable.Name == name).Components.Evaluate(known);
    }

    protected static void Close(double[] expected, double[] actual, double tolerance = 2e-15)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance * Math.Abs(pair.First)));
    }

    protected string Save(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    protected Case Read(string text, params string[] settings) => CaseReader.Read(Save("case.json", text), settings);

    /// <summary>The message, without the settings that it repeats.</summary>
    protected string Refusal(string text, params string[] settings)
    {
        var message = Assert.Throws<InputException>(() => Read(text, settings)).Message;
        Assert.Contains(Folder, message, StringComparison.Ordinal);
        return settings.Aggregate(message, (rest, setting) => rest.Replace($"--set {setting}", "", StringComparison.Ordinal));
    }

    protected static void Mentions(string message, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
}
