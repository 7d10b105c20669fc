using Retention.Contracts.Studies;

namespace Retention.Platform.Tests.Studies;

internal static class StudyCalls
{
    /// <summary>The study's fit, once every selected run and every change is in it.</summary>
    public static async Task<FitView> FittedAsync(this ApiCaller api, string study)
    {
        var detail = await Until.ValueAsync(
            () => api.GetAsync<StudyDetail>($"studies/{study}?wait=true"),
            detail => detail.IsUpToDate
        );
        Assert.Null(detail.Study.Problem);
        return await api.GetAsync<FitView>($"studies/{study}/result");
    }
}
