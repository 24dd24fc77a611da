namespace SpecializedDG.Tests.Plotting;

public sealed class PlotCommandTests : PlotFolders
{
    [Fact]
    public void File_names_stay_in_the_folder_and_differ_on_every_system()
    {
        var folder = Run("run", [2], Wave, ["E", "e", "../up", "con"]);
        var names = Plot(folder).Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'));
        Assert.Equal(
            ["plots/E.png", "plots/E-change.png", "plots/e-2.png", "plots/e-change-2.png", "plots/_._up.png",
                "plots/_._up-change.png", "plots/con_.png", "plots/con-change.png", "report.html"],
            names);
    }

    [Theory]
    [InlineData("report.html")]
    [InlineData("plots/p-change.png")]
    public void A_users_file_is_never_replaced(string name)
    {
        var folder = Run("run", [2], Wave);
        var mine = Save("run/" + name, "mine");
        Refused([folder], "did not write");
        Assert.Equal("mine", File.ReadAllText(mine));
        Assert.False(File.Exists(Path.Combine(folder, "plots", "p.png")));
    }

    [Fact]
    public void Its_own_pictures_are_replaced_and_the_time_picks_the_frame()
    {
        var folder = Run("run", [8], (t, at) => Math.Pow(at[0], 1 + t));
        byte[] Picture(params string[] options) => File.ReadAllBytes(Plot([folder, "--format", "png", .. options])[0]);
        var last = Picture();
        Assert.NotEqual(last, Picture("--time", "0.6"));
        Assert.Equal(last, Picture("--time", "0.9"));
    }

    [Theory]
    [InlineData("--variables", "rho", "It has p.")]
    [InlineData("--at", "x=2", "outside the mesh's [0, 1]")]
    [InlineData("--at", "z=0.5", "no z axis")]
    [InlineData("--at", "x=0,5", "cannot use '5'")]
    [InlineData("--time", "3", "from 0 to 1")]
    [InlineData("--time", "0,5", "not a number")]
    [InlineData("--compare", "absent.csv", "no such file")]
    public void A_bad_option_is_explained(string option, string value, string message) =>
        Refused([Run("run", [2, 2], Wave), option, value], message);

    [Fact]
    public void What_cannot_be_drawn_is_explained()
    {
        var folder = Run("run", [3], Wave);
        Refused([PathOf("absent")], "no such folder");
        Refused([Path.Combine(folder, "frames")], "no summary.json");
        Refused([Save("case.json", """{ "model": "euler" }""")], "run it and name the folder");
        Refused([folder, "--compare", Run("plane", [2, 2], Wave)], "2D");
        Refused([folder, "--compare", Save("other.csv", "x,rho\n0,1\n1,2\n")], "none of the variables drawn (p)");
        Save("run/final.csv", "x,p\n0.1,1\n0.5,1\n");
        Refused([folder], "final.csv, line 4");
        Save("run/summary.json", """{ "mesh": 3 }""");
        Refused([folder], "not a summary");
    }

    private static void Refused(string[] args, string message)
    {
        var result = Sdg.Run(["plot", .. args]);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
        Assert.Equal(2, result.Status);
    }
}
