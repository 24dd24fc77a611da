namespace SpecializedDG.Tests.Solving;

/// <summary>A member of every equilibrium block of every shipped model, on the unit interval and, if allowed, the unit square.</summary>
internal static class ShippedEquilibria
{
    private const string Hills = "0.15*(1 + sin(5*x)*cos(3*y))";
    private const string Ridge = "0.15*(1 + sin(5*x))";
    private const string Open = "boundaries={left: initial, right: initial, all: periodic}";

    // Each entry gives the greatest wave speed, to within a tenth, and the settings. V(a) is a vector along x.
    private static readonly Dictionary<string, (double Speed, string[] Settings)> Members = new()
    {
        ["euler adiabatic at rest"] = (1.2, ["fields.phi=2.5*(x + y)/D", "initial={K: 1, m: 0, eps: 3.5}"]),
        ["euler adiabatic subsonic"] = (1.5, [$"fields.phi={Ridge}", "initial={K: 1, m: V(0.3), eps: 4}", Open]),
        ["euler adiabatic supersonic"] =
            (4.3, [$"fields.phi={Ridge}", "initial={K: 1, m: V(3), eps: 8}", "guess={rho: 1, u: V(3), p: 1}", Open]),
        ["euler isothermal"] = (1.2, ["fields.phi=3*(x + y)/D", "initial={rho: exp(-phi), u: 0, p: exp(-phi)}"]),
        ["real_gas adiabatic"] = (1.6, ["fields.phi=(x + y)/D", "initial={K: 1.5, m: 0, eps: 5}"]),
        ["ripa moving_water"] = (6.8, [$"fields.b={Ridge}", "initial={energy: 36, q: V(1.5), theta: 2}", Open]),
        ["ripa still_water"] = (5.4, [$"fields.b={Hills}", "initial={surface: 2, q: 0, theta: 1.5}"]),
        ["ripa constant_height"] = (4.4, [$"fields.b={Hills}", "initial={h: 2, q: 0, theta: exp(-b)}"]),
        ["ripa isobaric"] = (3.7, [$"initial={{h: 1 - {Hills}, u: 0, p: 5}}"]),
        ["shallow_water moving_water at rest"] = (3.1, [$"fields.b={Hills}", "initial={surface: 1, q: 0}"]),
        ["shallow_water moving_water subcritical"] = (4.2, [$"fields.b={Ridge}", "initial={energy: 13, q: V(0.9)}", Open]),
        ["burgers level"] = (2, [$"fields.b={Hills}", "initial={surface: 2}", Open]),
        ["acoustics hydrostatic"] = (1, [$"fields.phi={Hills}", "initial={head: 1, u: 0}"]),
        ["nozzle isentropic"] = (1.8, ["fields.area=1 - 0.3*sin(pi*x)^2", "initial={K: 1, momentum: 0.4, H: 3.5}", Open]),
        ["two_layer moving_layers at rest"] = (4.4, [$"fields.b={Hills}", "initial={surface: 2, interface: 1, q1: 0, q2: 0}"]),
        ["two_layer moving_layers sheared"] =
            (4.5, [$"fields.b={Ridge}", "initial={upper: 2*g, lower: 1.98*g, q1: V(0.05), q2: V(-0.05)}", "guess={h1: 1, h2: 1}", Open]),
        ["exner still_water"] = (3.1, [$"initial={{surface: 1, q: 0, bed: {Hills}}}"]),
        ["moments moving_water"] = (4.2, [$"fields.b={Ridge}", "initial={energy: 13, q: 0.9, shear1: 0.2, shear2: 0.1}", Open]),
        ["mhd adiabatic"] = (1.6, ["fields.phi=1.5*(x + y)/D", "initial={K: 1, m: 0, head: 2.5, B: [0.2, 0.3, 0.1], psi: 0}"]),
        ["mhd isothermal"] = (1.5, ["fields.phi=2*(x + y)/D", "initial={T: 1, m: 0, potential: 0, B: [0, 0, 0.3], psi: 0}"]),
        ["blood flowing"] = (1.2, [$"fields={{rest: 1 - {Ridge}, stiffness: 2000}}", "initial={q: 0.1, head: 0.1}", Open]),
        ["dyed_gas adiabatic"] = (1.5, [$"fields.phi={Ridge}", "initial={K: 1, m: V(0.3), eps: 4, Y: 0.5}", Open]),
    };

    private static readonly string[] OnlyIn1D = ["nozzle", "moments", "blood"];

    // Each row compiles its kernels, which for these takes too long in 2D to be done at every degree.
    private static readonly string[] Large = ["two_layer", "exner", "mhd", "dyed_gas"];

    public static IEnumerable<string> Names => Members.Keys;

    /// <summary>Every member in each dimension that it has, at the degrees.</summary>
    public static TheoryData<string, int, int> Rows(Func<string, bool> chosen, params int[] degrees)
    {
        var rows = new TheoryData<string, int, int>();
        foreach (var name in Names.Where(chosen))
        {
            var model = name.Split(' ')[0];
            foreach (var dimension in OnlyIn1D.Contains(model) ? [1] : new[] { 1, 2 })
            {
                Array.ForEach(dimension == 2 && Large.Contains(model) ? [2] : degrees, degree => rows.Add(name, dimension, degree));
            }
        }

        return rows;
    }

    public static double CrossingTime(string name) => 1 / Members[name].Speed;

    public static string[] Settings(string name, int dimension, int degree, string cells)
    {
        var words = name.Split(' ');
        string Fit(string setting) =>
            System.Text.RegularExpressions.Regex.Replace(setting, @"V\((.*?)\)", dimension == 1 ? "$1" : "[$1, 0]");
        return
        [
            $"model={words[0]}", $"scheme={{equilibrium: {words[1]}, degree: {degree}}}", $"define.D={dimension}",
            dimension == 1 ? $"mesh={{x: [0,1], cells: {cells}}}" : $"mesh={{x: [0,1], y: [0,1], cells: {cells}}}",
            .. Members[name].Settings.Select(Fit),
        ];
    }
}
