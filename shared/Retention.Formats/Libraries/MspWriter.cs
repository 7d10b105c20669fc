using System.Globalization;
using System.Text;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;

namespace Retention.Formats.Libraries;

/// <summary>Writes peaks' spectra as MSP, to search in NIST's program or to serve as a library.</summary>
public static class MspWriter
{
    /// <summary>One record for each peak that has a spectrum, in UTF-8 with Windows' line ends.</summary>
    /// <remarks>
    /// Only a name that a person or the method gave becomes a record's name. A tentative one goes in its comment, so
    /// that a guess cannot return as a library's fact.
    /// </remarks>
    /// <param name="runs">
    /// The runs, each with the stationary phase that its indices hold on, where that is known.
    /// </param>
    /// <param name="confirmedOnly">Whether to leave out the peaks whose names no person has confirmed.</param>
    /// <exception cref="InputException">There is no such peak.</exception>
    public static byte[] Write(IEnumerable<(RunReport Run, string? Phase)> runs, bool confirmedOnly = false)
    {
        var text = new StringBuilder();
        var anyHasSpectrum = false;
        foreach (var (run, phase) in runs)
        {
            foreach (var peak in run.Peaks.Where(peak => peak.Spectrum is not null))
            {
                anyHasSpectrum = true;
                if (!confirmedOnly || peak.NameStatus == NameStatus.Confirmed)
                    AppendRecord(text, run, peak, phase);
            }
        }
        if (!anyHasSpectrum)
            throw new InputException(
                "no peak has a mass spectrum to write as MSP. That needs the full scans of a GC-MS run."
            );
        if (text.Length == 0)
            throw new InputException("no peak with a spectrum has a confirmed name yet.");
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static void AppendRecord(StringBuilder text, RunReport run, EvaluatedPeak peak, string? phase)
    {
        void Field(string key, string? value)
        {
            // A line end in a name would start a field of its own.
            if (!string.IsNullOrWhiteSpace(value))
                text.Append(key).Append(": ").Append(value.ReplaceLineEndings(" ")).Append("\r\n");
        }

        var file = Path.GetFileName(Path.TrimEndingDirectorySeparator(run.File));
        var time = peak.TimeMin.ToString("F3", CultureInfo.InvariantCulture);
        var isNamed = peak.Name is not null && peak.NameStatus != NameStatus.Tentative;
        Field("Name", isNamed ? peak.Name : $"Unknown at {time} min in {file}");
        Field("CAS#", isNamed ? peak.NamedCandidate()?.Cas : null);
        Field("RetentionTime", time);
        if (peak.Index is { } index)
        {
            Field("RI", index.ToString("F1", CultureInfo.InvariantCulture));
            Field("Scale", run.Calibration?.Series is { } series ? ResultJson.Spell(series) : null);
            Field("Phase", phase);
        }
        string?[] remarks =
        [
            $"file {file}",
            run.Sample is null ? null : $"sample {run.Sample}",
            peak.NameStatus == NameStatus.Tentative ? $"tentatively {peak.Name}" : null,
            peak.NameStatus == NameStatus.Confirmed ? "name confirmed" : null,
            peak.Flags.Count > 0 ? $"flags {string.Join(' ', peak.Flags)}" : null,
        ];
        Field("Comments", string.Join("; ", remarks.OfType<string>()));
        Field("Num Peaks", peak.Spectrum!.Ions.Length.ToString(CultureInfo.InvariantCulture));
        foreach (var ion in peak.Spectrum.Ions)
            text.Append(CultureInfo.InvariantCulture, $"{ion.Mass} {ion.Intensity}\r\n");
        text.Append("\r\n");
    }
}
