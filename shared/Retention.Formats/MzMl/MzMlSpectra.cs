using System.Text.RegularExpressions;
using Retention.Formats.Scans;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.MzMl;

/// <summary>
/// The mass spectra of an mzML file: their times and kinds at once, and their ions only when asked for.
/// </summary>
/// <remarks>The accessions are those of the PSI-MS vocabulary.</remarks>
internal sealed partial class MzMlSpectra(MzMlDocument document)
{
    private const string ScanStartTime = "MS:1000016";
    private const string MsLevel = "MS:1000511";
    private const string TotalIonCurrent = "MS:1000285";
    private const string PositiveScan = "MS:1000130";
    private const string NegativeScan = "MS:1000129";
    private const string SimSpectrum = "MS:1000582";
    private const string SrmSpectrum = "MS:1000583";
    private const string CalibrationSpectrum = "MS:1000928";
    private const string WindowLowerLimit = "MS:1000501";
    private const string WindowUpperLimit = "MS:1000500";
    private const string FaimsVoltage = "MS:1001581";
    private const string MassArray = "MS:1000514";

    // Electromagnetic radiation, emission and absorption.
    private static readonly string[] LightSpectra = ["MS:1000804", "MS:1000805", "MS:1000806"];

    private readonly List<ScanKind> kinds = [];
    private readonly List<(string? Lowest, string? Highest, string? Voltage)> settings = [];
    private readonly List<double> timesMin = [];
    private readonly List<double> statedTotals = [];
    private (double[] Totals, string? Unit)? sums;

    public IReadOnlyList<double> TimesMin => timesMin;

    /// <summary>The totals that the spectra state for themselves; null unless each does.</summary>
    public IReadOnlyList<double>? StatedTotals => statedTotals.Exists(double.IsNaN) ? null : statedTotals;

    /// <summary>The sum of each spectrum's ions. The first call reads the file again.</summary>
    public (double[] Totals, string? Unit) Sums => sums ??= SumIons();

    /// <summary>Why the spectra form no trace; null where they do.</summary>
    public InputException? Fault { get; private set; }

    public void Add(MzMlItem spectrum)
    {
        if (!IsMassSpectrum(spectrum) || Fault is not null)
            return;
        try
        {
            timesMin.Add(TimeOf(spectrum));
        }
        catch (InputException refusal)
        {
            Fault = refusal;
            return;
        }
        Limits.Check(timesMin.Count, Limits.Points, "points");
        var kind = KindOf(spectrum);
        kinds.Add(kinds is [.., var last] && last == kind ? last : kind);
        statedTotals.Add(Numbers.Printed(spectrum.Find(TotalIonCurrent)?.Value) ?? double.NaN);
        settings.Add(kind.Level == 1 ? SettingsOf(spectrum) : default);
    }

    public List<ScanGroup> Groups(List<string> warnings) => ScanGroups.Of(kinds, settings, warnings);

    public ScanSeries SeriesOf(ScanGroup group) => new(group.Kind, () => Scans(group.Positions));

    private static bool IsMassSpectrum(MzMlItem item) => item.Kind == MzMlItem.Spectrum && !LightSpectra.Any(item.Has);

    private static double TimeOf(MzMlItem spectrum)
    {
        var start = spectrum.Find(ScanStartTime);
        var time = Numbers.Printed(start?.Value)
            ?? throw new InputException("it has no scan start time, so there is no trace.", place: spectrum.Place);
        return time / spectrum.PerMinute(start!);
    }

    private static ScanKind KindOf(MzMlItem spectrum)
    {
        var level = (int)(Numbers.Printed(spectrum.Find(MsLevel)?.Value) ?? 1);
        // Fragment scans take whichever function is free, so only survey scans are told apart by it.
        var function = level <= 1 ? Function().Match(spectrum.Id).Groups[1].Value : "";
        return new ScanKind
        {
            Level = Math.Max(1, level),
            Polarity = PolarityOf(spectrum),
            IsSelectedIon = spectrum.Has(SimSpectrum) || spectrum.Has(SrmSpectrum),
            IsReference = spectrum.Has(CalibrationSpectrum),
            Function = int.TryParse(function, out var number) ? number : null,
        };
    }

    private static ScanPolarity PolarityOf(MzMlItem spectrum)
    {
        if (spectrum.Has(PositiveScan))
            return ScanPolarity.Positive;
        return spectrum.Has(NegativeScan) ? ScanPolarity.Negative : ScanPolarity.Unknown;
    }

    private static (string?, string?, string?) SettingsOf(MzMlItem spectrum) =>
        (
            spectrum.Find(WindowLowerLimit)?.Value,
            spectrum.Find(WindowUpperLimit)?.Value,
            spectrum.Find(FaimsVoltage)?.Value
        );

    private IEnumerable<MzMlItem> WithIons() => document.Items(withSpectrumArrays: true).Where(IsMassSpectrum);

    private (double[] Totals, string? Unit) SumIons()
    {
        var totals = new double[timesMin.Count];
        string? unit = null;
        var ions = 0L;
        foreach (var (position, spectrum) in WithIons().Index())
        {
            var array = spectrum.Array(BinaryArray.Intensity);
            unit ??= array?.Find(BinaryArray.Intensity)?.UnitName.Tidy();
            var intensities = array?.Decode(spectrum.Place);
            Limits.Check(ions += intensities?.Length ?? 0, Limits.Bytes, "ions");
            var stated = double.IsNaN(statedTotals[position]) ? 0 : statedTotals[position];
            totals[position] = intensities?.Sum() ?? stated;
        }
        return (totals, unit);
    }

    private IEnumerable<Scan> Scans(int[] positions)
    {
        var next = 0;
        foreach (var (position, spectrum) in WithIons().Index())
        {
            if (position != positions[next])
                continue;
            var masses = spectrum.Array(MassArray)?.Decode(spectrum.Place) ?? [];
            var intensities = spectrum.Array(BinaryArray.Intensity)?.Decode(spectrum.Place) ?? [];
            Traces.CheckCount(masses.Length, intensities.Length, "ions", spectrum.Place);
            yield return Scan.Sorted(timesMin[position], masses, intensities);
            if (++next == positions.Length)
                yield break;
        }
    }

    [GeneratedRegex(@"\bfunction=([0-9]{1,4})\b")]
    private static partial Regex Function();
}
