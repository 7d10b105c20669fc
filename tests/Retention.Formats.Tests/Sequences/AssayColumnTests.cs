using Retention.Formats.Methods;
using Retention.Formats.Sequences;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Sequences;

namespace Retention.Formats.Tests.Sequences;

public class AssayColumnTests
{
    [Theory]
    [InlineData("file,weight,volume\nu,250,50", null, null)]
    [InlineData("file,Sample Weight (mg),Volume [mL]\nu,250,50", "mg", "mL")]
    [InlineData("file,weight_mg,volume_ml\nu,250,50", "mg", "ml")]
    [InlineData("file;Einwaage;Volumen\nu;250,0 mg;50 ml", "mg", "ml")]
    public void Weight_and_volume_keep_their_units(string text, string? weightUnit, string? volumeUnit)
    {
        var row = Read(text)[0];

        Assert.Equal((250, weightUnit, 50, volumeUnit), (row.Weight, row.WeightUnit, row.Volume, row.VolumeUnit));
    }

    [Fact]
    public void A_lone_volume_in_microlitres_is_the_injections()
    {
        var row = Read("file,Volume (µl)\nu,20")[0];

        Assert.Equal((20, null), (row.InjectionVolume, row.Volume));
    }

    [Fact]
    public void An_exclusion_is_its_reason() =>
        Assert.Equal(
            [null, null, "air bubble"],
            Read("file,exclude\na,\nb,No\nc,air bubble").Select(row => row.Exclusion)
        );

    [Theory]
    [InlineData("file,exclude\nu,yes", "Write the reason")]
    [InlineData("file,weight,volume\nu,0,50", "weight: must be above 0")]
    [InlineData("file,weight,volume\nu,2,", "needs the volume")]
    [InlineData("file,weight (ml),volume\nu,2,50", "ml cannot be converted to g")]
    [InlineData("file,role,amount,weight,volume\ns,standard,5,2,50", "just one of these")]
    [InlineData("file,role,amount,purity\ns,standard,5,0.995", "must be a percentage")]
    public void A_cell_that_cannot_be_applied_is_refused_with_its_line(string text, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Read(text));

        Assert.Contains(cause, refusal.Message);
        Assert.Contains("line 2", refusal.Message);
    }

    private static IReadOnlyList<SequenceRow> Read(string text) =>
        SequenceTable
            .Read(
                new("t.csv", Made.Utf8(text)),
                MethodFile.Parse("quantitation: {unit: mg/l, resultUnit: mg/g, analytes: [{name: a}]}")
            )
            .Rows;
}
