//! The words of the screen's panels and keys.

labels! {
    MAP "Map" "地図" "地图" "地圖";
    AREAS "Areas" "地域" "区域" "地區";
    TOWNS "Towns" "市区町村" "市町村" "市町村";
    RECENT "Recent" "履歴" "最近" "最近";
    FEEDS "Feeds" "配信元" "数据源" "資料來源";
    DETAIL "Detail" "詳細" "详情" "詳情";
    REPORTS "Reports" "各報" "各报" "各報";
    GAUGES "Observations" "観測" "观测" "觀測";
    ESTIMATES "Estimated from the gauges at sea" "沖合の観測値からの推定" "根据近海观测推算" "根據近海觀測推算";
    HIGH_TIDES "High tides" "満潮時刻" "满潮时刻" "滿潮時刻";
    KEYS "Keys" "キー操作" "按键" "按鍵";
    NOTHING_YET "nothing yet" "まだありません" "暂无" "暫無";
    VOLCANO_WARNED "volcano warning" "噴火警報" "火山警报" "火山警報";
    JAPAN "Japan" "日本" "日本" "日本";
    CHINA "China" "中国大陸" "中国大陆" "中國大陸";
    TAIWAN "Taiwan" "台湾" "台湾" "臺灣";
    ONLY "only {}" "{}のみ" "仅{}" "僅{}";
    NOTHING_PASSES "{}: none" "{}：該当なし" "{}：无" "{}：無";
    MOUSE_OFF "The mouse is off, for copying; c turns it on." "マウスは無効です（コピー用）。cで戻します。" "鼠标已关闭，可以复制；按 c 开启。" "滑鼠已關閉，可以複製；按 c 開啟。";
    REVIEWING "REPLAY of the past; Esc ends it" "過去の情報を再生中（Escで終了）" "正在回放过去的事件；按 Esc 结束" "正在重播過去的事件；按 Esc 結束";
    REVIEW_UNCHOSEN "Choose an event to replay first." "再生する履歴を先に選んでください。" "请先选择要回放的事件。" "請先選擇要重播的事件。";
    REVIEW_NOT_NOW "No replay while a warning is in force." "警報の発表中は再生できません。" "警报生效期间无法回放。" "警報生效期間無法重播。";
    REVIEW_EMPTY "Only events that were received live can be played. The list marks them."
        "再生できるのは、発生時に受信した情報（履歴に印のあるもの）だけです。"
        "只能回放当时实时收到的事件（列表中带标记）。"
        "只能重播當時即時收到的事件（列表中有標記）。";
    INVENTED "an invented earthquake" "架空の地震" "虚构的地震" "虛構的地震";
    EPICENTRE "epicentre" "震央" "震中" "震央";
    HOME "home" "自宅" "家" "家";
    NO_HOME "No home is set; `eewtui init` or --home sets one." "自宅が未設定です（eewtui init または --home）。" "尚未设置家的位置（eewtui init 或 --home）。" "尚未設定家的位置（eewtui init 或 --home）。";
    COAST "coast: {}" "津波予報区：{}" "海岸：{}" "海岸：{}";
    NO_COAST "no coast" "津波予報区なし" "不临海" "不臨海";
    LAST_FELT "last felt:" "前回の揺れ：" "上次有感：" "上次有感：";
    NONE_LISTED "none in the recent reports" "履歴にはありません" "最近的报告中没有" "最近的報告中沒有";
    FELT_UNKNOWN "not known; the list has no towns"
        "不明（一覧に市区町村別の震度なし）"
        "不详（列表不含各地震度）"
        "不詳（列表不含各地震度）";
    FELT_UNKNOWN_FOR "not known for" "震度不明" "震度不详" "震度不詳";
    P_WAVE "P wave" "P波" "纵波" "P波";
    S_WAVE "S wave (shaking)" "S波（主要動）" "横波" "S波";
    WARNING_TELEGRAM "warning {}" "警報 {}" "警报 {}" "警報 {}";
    STAGE_LISTED "list" "一覧" "列表" "列表";
    STAGE_FLASH "intensities" "震度速報" "震度速报" "震度速報";
    STAGE_SOURCE "hypocentre" "震源" "震源" "震源";
    STAGE_DETAIL "full report" "震源・震度" "震源・震度" "震源・震度";
    STAGE_LONG_PERIOD "long-period" "長周期" "长周期" "長週期";
    STAGE_REVISION "revision" "震源更新" "震源更新" "震源更新";
    CORRECTION "correction" "訂正" "更正" "更正";
    HELP "? help" "? ヘルプ" "? 帮助" "? 說明";
    BACK "Esc back" "Esc 戻る" "Esc 返回" "Esc 返回";
    KEY_MOVE "choose an alert or an event, or scroll"
        "情報・履歴を選ぶ／スクロール"
        "选择警报或最近事件；滚动"
        "選擇警報或最近事件；捲動";
    KEY_DETAIL "show all areas and reports" "詳細（全地域と各報）" "详情：全部区域与各报" "詳情：全部地區與各報";
    KEY_FEEDS "show how each feed is doing" "配信元（応答とエラー）" "数据源：心跳与错误" "資料來源：心跳與錯誤";
    KEY_BACK "go back" "戻る" "返回" "返回";
    KEY_ZOOM "zoom the map in, out, or back" "地図の拡大・縮小、0で元に戻す" "缩放地图；0 复位" "縮放地圖；0 重設";
    KEY_PAN "move the map" "地図を動かす" "移动地图" "移動地圖";
    KEY_ACKNOWLEDGE "stop the repeating bell, as any key does" "繰り返しのベルを止める（どのキーでも可）" "停止重复响铃（任意键均可）" "停止重複響鈴（任意鍵皆可）";
    KEY_MUTE "mute the bell for an hour, or unmute" "ベルを1時間消音／解除" "静音一小时或取消静音" "靜音一小時或取消靜音";
    KEY_DISMISS "dismiss an unconfirmed tsunami warning" "未確認の津波警報等を閉じる" "关闭未确认的海啸警报" "關閉未確認的海嘯警報";
    KEY_PAUSE "pause (demo and replay)" "一時停止（デモ・再生）" "暂停（演示与回放）" "暫停（示範與重播）";
    KEY_SPEED "slow down, speed up, skip (demo and replay)"
        "遅く・速く・次へ（デモ・再生）"
        "减速、加速、下一帧（演示与回放）"
        "減速、加速、下一則（示範與重播）";
    KEY_PAGE "move by a page, or to either end" "ページ送り、先頭、末尾" "翻页；开头、末尾" "翻頁；開頭、結尾";
    KEY_MAP "fill the screen with the map" "地図を全画面に" "全屏地图" "全螢幕地圖";
    KEY_FILTER "filter the list by region or by size" "履歴を地域・規模で絞り込む" "按地区、震级筛选列表" "依地區、規模篩選列表";
    KEY_REVIEW "replay the chosen event" "選んだ履歴を再生" "回放所选事件" "重播所選事件";
    KEY_MOUSE "turn the mouse off to copy text, or on" "マウスの無効（コピー用）／有効" "关闭鼠标以便复制，或开启" "關閉滑鼠以便複製，或開啟";
    KEY_QUIT "quit" "終了" "退出" "離開";
    MEANINGS "What the figures mean" "数値と記号の意味" "数值与符号的含义" "數值與符號的意義";
    MEANS_SLIGHT "felt; hanging things swing" "揺れを感じる。つり下げた物が揺れる" "有感，悬挂物晃动" "有感，懸掛物晃動";
    MEANS_MODERATE "wakes people; ornaments may fall"
        "目を覚ます。置物が倒れることがある"
        "会惊醒，摆设可能倾倒"
        "會驚醒，擺設可能傾倒";
    MEANS_STRONG "hard to walk; furniture moves" "歩きにくい。家具が動く" "行走困难，家具移动" "行走困難，家具移動";
    MEANS_SEVERE "hard to stand; buildings may fall"
        "立っていられない。建物が倒れることがある"
        "难以站立，建筑可能倒塌"
        "難以站立，建築可能倒塌";
    MEANS_MAGNITUDE "the size of the earthquake, not the shaking at your home"
        "地震の規模。自宅の揺れの強さではない"
        "地震的大小，不代表您家的震感"
        "地震的規模，不代表您家的搖晃程度";
    MEANS_CSIS "China's intensity scale, from I to XII"
        "中国の烈度（I〜XII）"
        "中国地震烈度（I 至 XII）"
        "中國地震烈度（I 至 XII）";
    MEANS_CWA "Taiwan's agency; its scale is like Japan's"
        "台湾の中央気象署。震度は日本とほぼ同じ"
        "台湾中央气象署，震度与日本相近"
        "中央氣象署，震度與日本相近";
    MEANS_EEW "earthquake early warning" "緊急地震速報" "地震预警" "地震速報";
    MEANS_PLAYABLE "v can play this event again" "vで再生できる履歴" "可按 v 回放的事件" "可按 v 重播的事件";
    NOT_OFFICIAL "This is no official warning device. Alerts can be late, wrong or false, and intensities off by a step."
        "公式の警報装置ではありません。速報は遅れや誤報があり、震度は1階級程度ずれることがあります。"
        "本程序并非官方预警设备。预警可能延迟或误报，震度可能相差一级。"
        "本程式並非官方預警裝置。預警可能延遲或誤報，震度可能相差一級。";
}
