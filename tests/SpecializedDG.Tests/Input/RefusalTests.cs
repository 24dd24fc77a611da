namespace SpecializedDG.Tests.Input;

public sealed class RefusalTests : CaseFolder
{
    [Theory]
    [InlineData("scheme", "KEY=VALUE")]
    [InlineData("mesh.cells.0=3", "is an array")]
    [InlineData("model=eulr", "Did you mean 'euler'?")]
    [InlineData("model=mine.law", "no file", "mine.law")]
    [InlineData("model=nozzle;mesh.y=[0,1]", "dimension 1")]
    [InlineData("parameters.gama=2", "parameters.gama", "Did you mean 'gamma'?")]
    [InlineData("parameters.gamma=1", "parameters", "euler.law(")]
    [InlineData("parameters.gamma=x", "parameters.gamma", "constant", "depends on x")]
    [InlineData("parameters.gamma=k;define.k=gamma", "circular")]
    [InlineData("define={a: b + 1, b: 2*d, d: a}", "define.a", "circular: a -> b -> d -> a")]
    [InlineData("define.unused=sin(", "define.unused", "^")]
    [InlineData("define.rho=1", "define.rho", "state variable")]
    [InlineData("define.phi=1", "field")]
    [InlineData("define.gamma=1", "parameter")]
    [InlineData("define.t=1", "coordinate")]
    [InlineData("define.my-A=1", "as a name")]
    [InlineData("mesh.cells=0", "mesh.cells", "whole number")]
    [InlineData("mesh.cells=2.5", "whole number")]
    [InlineData("mesh.cells=[4,4]", "one count for each axis")]
    [InlineData("mesh.cells=1e12", "mesh.cells", "memory")]
    [InlineData("mesh.x=[1,0]", "mesh.x", "above")]
    [InlineData("mesh.z=[0,1];mesh.cells=2", "\"y\" is missing")]
    [InlineData("scheme.degre=3", "scheme.degre", "Did you mean 'degree'?")]
    [InlineData("scheme.degree=8", "0 to 7")]
    [InlineData("scheme.cfl=0", "scheme.cfl", "above 0")]
    [InlineData("scheme.flux=godunov", "hllc, rusanov, lax-friedrichs, hll, roe")]
    [InlineData("model=burgers;scheme.flux=hllc", "no flux", "Choose from rusanov, lax-friedrichs, hll, roe.")]
    [InlineData("scheme.equilibrium=isobaric", "adiabatic, isothermal, none")]
    [InlineData("scheme.space=modal;mesh={x:[0,1], y:[0,1], z:[0,1], cells:2}", "scheme.space", "collocated")]
    [InlineData("time.end=-1", "time.end", "0 or more")]
    [InlineData("time=null", "\"time\" is missing")]
    [InlineData("fields.b=x", "no field 'b'", "phi")]
    [InlineData("model=nozzle;fields={};initial={mass:1, momentum:0, energy:1}", "initial", "area = 0", "a field left out is 0")]
    [InlineData("fields.phi=t", "fields.phi", "depends on t")]
    [InlineData("fields.phi=p", "fields.phi", "depends on")]
    [InlineData("fields.phi=log(x)", "fields.phi", "not finite", "x = 0")]
    [InlineData("initial=null", "\"initial\" is missing")]
    [InlineData("initial.p=sqrt(0.5 - x)", "initial.p", "not finite", "x = 0.528")]
    [InlineData("initial.p=0.5 - x", "initial.p", "must be positive", "x = 0.528")]
    [InlineData("initial.rho=-1;fields.phi=x", "initial.rho", "rho is -1")]
    [InlineData("initial.rho=0", "initial.rho", "must be positive")]
    [InlineData("initial={rho: 1, m: 2, E: 1}", "initial", "p is -0.4")]
    [InlineData("initial.p=amplitude;define.amplitud=1", "initial.p", "Did you mean 'amplitud'?")]
    [InlineData("initial.p=2*rho;initial.rho=p", "circular")]
    [InlineData("initial.p=null", "(rho, u) is too little", "Add E")]
    [InlineData("initial.E=1", "initial.E", "not independent of (rho, u, p)")]
    [InlineData("initial={rho: 1, p: 1, T: 1}", "initial.T", "not independent")]
    [InlineData("initial={m: 0, u: 0, p: 1}", "no single admissible state")]
    [InlineData("initial={K: 1, m: 5, eps: 1}", "no single admissible state has K = 1, m = 5, eps = 1 at x =")]
    [InlineData("initial.Rho=1", "Did you mean 'rho'?")]
    [InlineData("initial.u_x=1", "whole vector 'u'")]
    [InlineData("initial.u=[1,2]", "initial.u", "one value for each axis")]
    [InlineData("initial.u=1;mesh.y=[0,1];mesh.cells=2", "initial.u", "array of 2")]
    [InlineData("initial.p=[1]", "initial.p", "not a vector")]
    [InlineData("exact={rho: 1, u: 0, p: 0.5 - t}", "exact.p", "t = 1")]
    [InlineData("boundaries={left: wall}", "\"right\"")]
    [InlineData("boundaries.left=periodic", "boundaries.left", "right side is not")]
    [InlineData("boundaries.top=wall", "boundaries.top", "1D")]
    [InlineData("boundaries.left=wal", "Did you mean 'wall'?")]
    [InlineData("boundaries.left=exact", "no \"exact\"")]
    [InlineData("boundaries.left={}", "at least one")]
    [InlineData("boundaries.left.u=c", "boundaries.left.u", "state inside")]
    [InlineData("boundaries.right.u=sqrt(0.5 - t)", "boundaries.right.u", "not finite", "x = 1, t = 0.53")]
    [InlineData("boundaries.left={rho: 1, m: 1, u: 1}", "boundaries.left.u", "not independent")]
    [InlineData("output.formats=[vtu]", "output.formats[0]", "Did you mean 'vtk'?")]
    [InlineData("output.every=0", "output.every")]
    [InlineData("output.every=1e-300", "output.every", "longer")]
    [InlineData("output.variables=[pressure]", "no variable 'pressure'")]
    [InlineData("output.gauges.points.pier=[1.5]", "output.gauges.points.pier", "outside", "[0, 1]")]
    [InlineData("output.gauges.points.pier=[0.5,0.5]", "one coordinate for each axis")]
    [InlineData("output.maps=true", "output.maps", "dry")]
    [InlineData("expect.erors={}", "Did you mean 'errors'?")]
    [InlineData("expect.errors.rho={}", "nothing is expected")]
    [InlineData("expect.drift.rho.l1={near: 1}", "near and within")]
    public void A_faulty_setting_is_refused_with_its_key_and_what_to_do(string settings, params string[] parts) =>
        Mentions(Refusal(Gas, settings.Split(';')), parts);

    [Theory]
    [InlineData("scheme.space=modal;fields.b=2*x", "dry", "collocated")]
    [InlineData("initial={h: 0.5 - x, q: 0}", "initial.h", "negative", "max(0")]
    [InlineData("boundaries.right.h=-1", "boundaries.right.h", "0 or more")]
    [InlineData("fields.b.file=bed.asc", "fields.b.file", "relative to the case file")]
    public void Faulty_water_is_refused(string settings, params string[] parts) => Mentions(Refusal(Water, settings.Split(';')), parts);

    [Fact]
    public void Random_settings_give_a_case_or_a_message()
    {
        string[] keys =
        [
            .. "model parameters parameters.g define define.a define.p mesh.x mesh.y mesh.cells scheme scheme.degree".Split(' '),
            .. "scheme.space scheme.subtract fields fields.b fields.phi initial initial.rho initial.u initial.p initial.q".Split(' '),
            .. "initial.surface initial.h initial.energy guess guess.h exact boundaries boundaries.left boundaries.left.u".Split(' '),
            .. "boundaries.all.h time.end output.times output.maps output.gauges.points.a output.changes expect expect.set".Split(' '),
            .. "expect.bounds.h.min expect.conserved.h description".Split(' '),
        ];
        string[] values =
        [
            .. "null true 0 1 -1 3 1e300 1e-320 x t a p c u h b 1/0 1/x 0/0 x>0.5 I ex x*ex -x sqrt(-x) 1+x 2*c u_x modal".Split(' '),
            .. "ripa wall [] [0,1] [[1]] [null] [x,t] {} {file:1} {file:case.json} {a:a} {h:1,q:0} {h:c,u:c} {energy:20,q:1}".Split(' '),
            .. "{energy:x,q:x} {K:1,m:x,eps:9} {K:rho,m:0,eps:E} {rho:1} {c:-1,u:0}".Split(' '),
            "",
        ];
        var random = new Random(1);
        for (var trial = 0; trial < 400; trial++)
        {
            string[] settings = [.. Enumerable.Range(0, random.Next(1, 4))
                .Select(_ => $"{keys[random.Next(keys.Length)]}={values[random.Next(values.Length)]}")];

            var error = Record.Exception(() => Read(trial % 2 == 0 ? Gas : Water, settings));

            Assert.True(error is null or Cases.InputException, $"{string.Join(' ', settings)}: {error}");
        }
    }

    [Fact]
    public void A_faulty_model_is_refused_with_its_line()
    {
        Save("mine.law", "model mine\nstate u\ndt(u) + div(v * ex) = 0\nwaves 1\n");

        Mentions(Refusal(Gas, "model=mine.law"), "mine.law(3,13)");
    }

    [Fact]
    public void An_endless_chain_of_definitions_is_refused()
    {
        var links = string.Join(", ", Enumerable.Range(0, 5000).Select(i => $"\"a{i}\": \"a{i + 1} + 1\""));

        Mentions(Refusal(Gas, $"define={{ {links}, \"a5000\": 1 }}"), "define.a0", "more than 100");
    }
}
