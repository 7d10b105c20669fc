using static Retention.Formats.Tests.Samples.Made;

namespace Retention.Formats.Tests.Samples;

/// <summary>
/// Small files in the formats of XML and JSON other than mzML. Each lists one peak at 12.6 s with an area of 1236.5.
/// </summary>
internal static class DocumentFiles
{
    public static string Bioanalyzer(int points)
    {
        string Well(int number, string name, string hasData) =>
            $"""
                <Sample><HasData>{hasData}</HasData><Name>{name}</Name><WellNumber>{number}</WellNumber>
                <DAResultStructures><PeaksMolecular><PeakMolecular><MigrationTime>12.6</MigrationTime>
                <AlignedMigrationTime>43</AlignedMigrationTime><Area>1236.5</Area><FragmentSize>15</FragmentSize>
                <Height>2000.25</Height></PeakMolecular></PeaksMolecular></DAResultStructures>
                <DASignals><DetectorChannels><Channel><SignalData><XStart>0</XStart><XStep>0.6</XStep>
                <XStartAligned>3</XStartAligned><UnitY>FU</UnitY><NumberOfSamples>{points}</NumberOfSamples>
                <ProcessedSignal>{Singles(
                    points
                )}</ProcessedSignal></SignalData></Channel></DetectorChannels></DASignals></Sample>
                """;
        return $"""
            <Chipset><Chips><Chip><ChipInformation><CreationDate>2021-02-27T17:18:07.000</CreationDate>
            <UserName>analyst</UserName></ChipInformation><Files><File><Samples>
            {Well(1, "mix 1", "true")}{Well(2, "unused", "false")}{Well(3, "Ladder", "true")}
            </Samples></File></Files></Chip></Chips></Chipset>
            """;
    }

    public static string Gaml(int points, string areaName = "PK_AREA")
    {
        var times = Enumerable.Range(0, points).SelectMany(i => BitConverter.GetBytes(60 * TimeMin(i)));
        return $"""
            <?xml version="1.0"?><GAML version="1.00"><experiment name="mix 1"><collectdate>2021-02-27T17:18:07Z</collectdate>
            <parameter name="operator">analyst</parameter><trace name="spectrum" technique="UVVIS"><Xdata/></trace>
            <trace name="FID" technique="CHROM"><Xdata units="SECONDS">
            <values byteorder="INTEL" format="FLOAT64" numvalues="{points}">{Convert.ToBase64String([
                .. times,
            ])}</values>
            <Ydata units="MILLIVOLTS"><values byteorder="INTEL" format="FLOAT32">{Singles(points)}</values><peaktable>
            <peak><parameter name="{areaName}">1236.5</parameter><parameter name="PK_HEIGHT">2000.25</parameter>
            <peakXvalue>12.6</peakXvalue></peak>
            <peak><parameter name="peakType">Group record</parameter><peakXvalue>1</peakXvalue></peak>
            </peaktable></Ydata></Xdata></trace></experiment></GAML>
            """;
    }

    public static string Fusion(int points) =>
        $$"""
            { "runTimeStamp": "2021-02-27T17:18:07.000Z", "annotations": { "name": "mix 1" }, "detectors": { "moduleB:tcd": {
              "nValuesPerSecond": {{1000
                / StepMs}}, "nValuesOffset": 880, "nValuesExpected": {{points}}, "values": [{{List(points, Signal)}}],
              "analysis": { "peaks": [ { "top": 12.6, "area": 1236.5, "height": 2000.25, "label": "H2" },
                { "top": 20, "area": 0, "label": "CO" }, { "area": 5, "label": "group" } ] } } } }
            """;

    public static string Allotrope(int points, string? axis = null) =>
        $$"""
            { "liquid chromatography aggregate document": { "liquid chromatography document": [ { "analyst": "analyst",
              "measurement aggregate document": { "measurement document": [ {
                "sample document": { "sample identifier": "7", "written name": "mix 1" },
                "injection document": { "injection time": "2021-02-27T17:18:07+00:00" },
                "processed data aggregate document": { "processed data document": [ { "peak list": { "peak": [ {
                  "retention time": { "value": 12.6, "unit": "s" }, "peak area": { "value": 1236.5, "unit": "mAU.s" },
                  "peak height": { "value": 2000.25, "unit": "mAU" } } ] } } ] },
                "chromatogram data cube": { "label": "UV",
                  "cube-structure": { "dimensions": [ { "unit": "min" } ], "measures": [ { "unit": "mAU" } ] },
                  "data": { "dimensions": [ {{axis ?? $"[{List(points, TimeMin)}]"}} ], "measures": [ [{{List(
                points,
                Signal
            )}}] ] }
            } } ] } } ] } }
            """;

    private static string List(int points, Func<int, double> value) =>
        string.Join(", ", Enumerable.Range(0, points).Select(value));

    private static string Singles(int points) =>
        Convert.ToBase64String([.. Enumerable.Range(0, points).SelectMany(i => BitConverter.GetBytes((float)Raw(i)))]);
}
