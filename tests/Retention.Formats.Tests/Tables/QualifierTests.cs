using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.Sequences;
using Retention.Formats.Studies;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Formats.Tests.Tables;

/// <summary>Units and qualifiers in the headings of sequences, libraries and studies are honoured or refused.</summary>
public class QualifierTests
{
    private const string Assay = "quantitation:\n  unit: mg/l\n  analytes:\n    - name: a\n      levels: ";

    [Theory]
    [InlineData("file,type,Amount (µg/l),Dil.\ns,Cal,2500,\nu,Sample,0,10")]
    [InlineData("file,type,Conc. [g/L],DF,Multiplier\ns,Std,0.0025,1,1\nu,Unknown,,5,2")]
    [InlineData("file,type,amount,Level,Dil. Factor,Inj Vol,Weight\ns,Cal,2.5 mg/l,0,,5,1\nu,,,0,10x,5,1")]
    [InlineData("file,type,amount,Units,dilution\ns,Cal,2500,ug/L,\nu,Sample,,g,10")]
    [InlineData(
        "file,type,amount,dilution,Mass range,Dead volume,Elution\ns,Cal,2.5,,50-500,0.2,3\nu,,,10,50-500,0.2,4"
    )]
    public void A_sequences_amounts_and_factors_are_used(string text)
    {
        var rows = Sequence(text).Rows;

        Assert.Equal(2.5, rows[0].Amount!.Value, 1e-12);
        Assert.Equal(10, rows[1].Dilution);
        Assert.Null(rows[1].Level);
    }

    [Theory]
    [InlineData("file,type,Amount (mmol/l)\ns,Cal,2", "cannot be converted")]
    [InlineData("file,Purity (%)\nu,98.5", "only in a standard or a control")]
    [InlineData("file,Moisture\nu,5\nv,10", "looks as if it changes amounts")]
    [InlineData("file,Dilution\nu,#N/A", "'#N/A'")]
    [InlineData("file,Dilution\nu,10%", "must be a plain factor")]
    [InlineData("file,Dilutoin\nu,10", "looks as if it changes amounts")]
    [InlineData("file,Exact weight\nu,0.5", "looks as if it changes amounts")]
    [InlineData("file,Diluizione\nu,10", "looks as if it changes amounts")]
    [InlineData("file,type,amount,unit\ns,Cal,2,mg/l\nt,Cal,500,ug/l", "in both mg/l and ug/l")]
    public void A_factor_that_cannot_be_used_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Sequence(text)).Message);

    [Fact]
    public void Amounts_keep_any_unit_where_the_method_has_none()
    {
        var method = MethodFile.Parse(Assay.Replace("  unit: mg/l\n", "") + "[1]");

        var table = SequenceTable.Read(File("file,type,Amount (ppm)\ns,Cal,2"), method);

        Assert.Equal(2, table.Rows[0].Amount);
        Assert.Contains("states no unit", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("[2,5, 7,5]")]
    [InlineData("[2,5,7,5]")]
    [InlineData("[500, 1,000]")]
    public void Commas_within_a_lists_numbers_are_refused(string levels) =>
        Assert.Contains("decimal comma", Assert.Throws<InputException>(() => MethodFile.Parse(Assay + levels)).Message);

    [Theory]
    [InlineData("[1,5,10]")]
    [InlineData("[1, 5, 10]")]
    [InlineData("[1.0,5, 10]")]
    public void Commas_between_a_lists_numbers_are_not(string levels) =>
        Assert.Equal([1, 5, 10], MethodFile.Parse(Assay + levels).Quantitation.Analytes[0].Levels);

    [Theory]
    [InlineData("Compound,RI (DB-Wax),RI (DB-5)")]
    [InlineData("Compound,LRI on DB-Wax,RI_DB-5")]
    [InlineData("Compound,DB-Wax,DB-5")]
    public void Each_column_of_indices_is_on_its_own_phase(string headings) =>
        Assert.Equal(
            [("DB-Wax", 1198), ("DB-5", 1031)],
            LibraryFile
                .Read(File(headings + "\nlimonene,1198,1031"))
                .Entries.Select(entry => (entry.Phase, entry.Index))
        );

    [Fact]
    public void A_mobility_is_converted_from_its_unit() =>
        Assert.Equal(32, LibraryFile.Read(File("name,mobility (1e-4 cm2/Vs)\nx,3.2")).Entries[0].Mobility!.Value, 1e-9);

    [Theory]
    [InlineData("Compound,k (20 °C),k at 30 °C\nphenol,2.1,1.8")]
    [InlineData("Compound,T,k,RSD\nphenol,20 °C,2.1,0.4%\nphenol,30 °C,1.8,0.5%\nAll values are means")]
    public void A_study_has_one_point_for_each_measurement(string text)
    {
        var points = Study(text).Observations;

        Assert.Equal(
            [(293.15, 2.1), (303.15, 1.8)],
            points.Select(one => (Math.Round(one.Values["temperature_k"], 6), one.Values["k"]))
        );
        Assert.All(points, one => Assert.Equal([new("compound", "phenol")], one.Labels));
    }

    [Fact]
    public void An_adjusted_time_gets_its_hold_up_time_back() =>
        Assert.Equal(3.5, Study("T (°C),tR′ (min),t0 (min)\n20,2.5,1").Observations[0].Find(Quantity.Time));

    [Theory]
    [InlineData("Compound,20 °C,30 °C\nphenol,2.1,1.8", "one measurement in each row")]
    [InlineData("T (°C),k (log)\n20,0.3", "is not the k itself")]
    [InlineData("T (°C),k\nphenol\n20,2\n30,1\naniline\n20,4\n30,3", "'aniline' stands between rows of one group")]
    public void A_study_that_would_be_fitted_wrongly_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Study(text)).Message);

    private static SourceFile File(string text) => new("t.csv", Made.Utf8(text));

    private static SequenceTable Sequence(string text) =>
        SequenceTable.Read(File(text), MethodFile.Parse(Assay + "[1]"));

    private static StudyTable Study(string text) => StudyTable.Read(File(text), StudyKind.Named("vant-hoff"));
}
