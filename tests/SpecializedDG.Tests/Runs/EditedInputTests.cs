namespace SpecializedDG.Tests.Runs;

/// <summary>Which edits of a model or its data a checkpoint outlives.</summary>
public class EditedInputTests
{
    private const string Model = """
        # Burgers' equation on a slope.
        model slope
        field b
        state w
        dt(w) + div(w^2 / 2 * ex) = -w * dot(grad(b), ex) + if(x > 1000.5, 1e-4, 0)
        waves w * dot(ex, n)
        equilibrium level
          head = w + b
        """;

    private const string Case = """
        {
          "model": "slope.law",
          "mesh": { "x": [1000, 1001], "cells": [5] },
          "fields": { "b": { "file": "bed.csv" } },
          "initial": { "w": 1 },
          "boundaries": { "left": { "w": { "file": "inflow.csv" } }, "right": "outflow" },
          "time": { "end": 0.1 },
          "output": { "every": 0.1 }
        }
        """;

    [Theory]
    [InlineData("slope.law", "Burgers' equation", "A wave")]
    [InlineData("slope.law", "\n", "\r\n")]
    [InlineData("slope.law", "w^2 / 2", "((w + 1)^2 - 2 * w - 1) / 2")]
    [InlineData("slope.law", "head = w + b", "sum = b + w\nequilibrium doubled\n  twice = 2 * (w + b)")]
    [InlineData("slope.law", "0)\n", "0) - (drag + rough) * w\nparameter drag = 0\nfield rough\n")]
    [InlineData("bed.csv", "x,b\n1000,0\n1001,0.1\n", "\uFEFFx;bed\r\n1001;0,10\r\n1000;0\r\n")]
    [InlineData("inflow.csv", "0.2,1.2\n", "0.2,1.2\n0.3,7\n")]
    public void An_edit_that_keeps_the_physics_resumes(string file, string old, string edited)
    {
        using var work = Start();
        work.Run("straight", "time.end=0.2");

        Edit(work, file, old, edited);
        work.Run("a", "--resume", "time.end=0.2");

        Assert.Equal(work.Column("straight/final.csv", "w"), work.Column("a/final.csv", "w"),
            (expected, actual) => Math.Abs(expected - actual) < 1e-13);
    }

    [Theory]
    [InlineData("slope.law", "w^2 / 2", "w^2 / 2.0000001", "other values for the flux")]
    [InlineData("slope.law", "w^2 / 2", "w * abs(w) / 2", "other values for the flux")]
    [InlineData("slope.law", "1e-4", "1.01e-4", "other values for the source")]
    [InlineData("slope.law", "0)\n", "0) - drag * w\nparameter drag = 1e-6\n", "other values for the source")]
    [InlineData("slope.law", "w + b", "2 * (w + b)", "other values for the equilibrium variables")]
    [InlineData("bed.csv", "0.1", "0.1000001", "fields.b was a file with data")]
    [InlineData("inflow.csv", "1.1", "1.15", "boundaries.left.w was a file with data")]
    public void An_edit_that_changes_it_is_refused_and_named(string file, string old, string edited, string message)
    {
        using var work = Start();

        Edit(work, file, old, edited);
        var result = work.Try("a", "--resume", "time.end=0.2");

        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    private static Workspace Start()
    {
        var work = new Workspace(Case);
        File.WriteAllText(work.PathOf("slope.law"), Model.ReplaceLineEndings("\n"));
        File.WriteAllText(work.PathOf("bed.csv"), "x,b\n1000,0\n1001,0.1\n");
        File.WriteAllText(work.PathOf("inflow.csv"), "t,w\n0,1\n0.1,1.1\n0.2,1.2\n");
        work.Run("a");
        return work;
    }

    private static void Edit(Workspace work, string file, string old, string edited)
    {
        Assert.Contains(old, work.Text(file), StringComparison.Ordinal);
        File.WriteAllText(work.PathOf(file), work.Text(file).Replace(old, edited, StringComparison.Ordinal));
    }
}
